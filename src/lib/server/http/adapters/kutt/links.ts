import { json } from '@sveltejs/kit';
import ms, { type StringValue } from 'ms';
import { z } from 'zod';
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { isoTime, SECOND_MS } from '$lib/domain/time';
import { validate } from '$lib/domain/validate';
import { locateUuid, uuidOf } from '../../../features/links/link-uuid';
import { deleteLink } from '../../../features/changes/delete-link';
import { reviseLink } from '../../../features/links/manage';
import { pageOfLinks } from '../../../features/links/lists/numbered-pages';
import { shortenOrReuse } from '../../../features/links/reuse';
import { domainOf, shortUrlOf } from '../../../features/links/views';
import { oneWithTotals, withTotals, type CountedLink } from '../../../features/statistics/totals';
import { countIn, type Call } from '../protocol';

const LINKS_PER_PAGE = { byDefault: 10, most: 50 };
const LONGEST_SECONDS = ms('1000 years') / SECOND_MS;
const BAD_EXPIRY = 'expire_in must be a span of a minute or more, such as 30m, 8 hours or 2 days.';

const FIXED_ADDRESS = failure(
  'invalid_input',
  'A link’s address never changes here, since that would end its short link. Make a new link.',
);
const NO_CHANGE = failure('invalid_input', 'Give at least one field to change.');

export type KuttHandler = (call: Call, body: unknown) => Promise<Result<Response>>;

/** To Kutt, a field that is empty is not given. */
const text = z
  .string()
  .nullish()
  .transform((value) => value?.trim() || undefined);

/** In seconds. */
const lifetime = text
  .transform((span) => span && Math.round((span.length > 100 ? NaN : ms(span as StringValue)) / SECOND_MS))
  .pipe(
    z
      .number({ error: BAD_EXPIRY })
      .min(LIMITS.minTtlSeconds, { error: BAD_EXPIRY })
      .max(LONGEST_SECONDS, { error: 'expire_in is too far away.' })
      .optional(),
  );

const shared = { description: text, expire_in: lifetime, password: z.string().nullish() };
const creation = z.object({
  ...shared,
  target: z.string(),
  customurl: text,
  domain: text,
  reuse: z
    .union([z.boolean(), z.literal('').transform(() => false), z.stringbool()], {
      error: 'reuse must be true or false.',
    })
    .nullish(),
});
const edit = z.object({ ...shared, target: text, address: text });

export function toLink({ app, caller }: Call, { link, totals }: CountedLink): object {
  return {
    id: uuidOf(link),
    address: link.code,
    target: link.url,
    link: shortUrlOf(app, caller, link),
    domain: domainOf(link),
    description: link.title,
    banned: link.banned,
    password: link.passwordHash !== null,
    expire_in: isoTime(link.expiresAt),
    visit_count: totals?.clicks ?? null,
    created_at: isoTime(link.createdAt),
    updated_at: isoTime(link.updatedAt ?? link.createdAt),
  };
}

/** The API takes a longer lifetime only as a time. */
function expiry({ app }: Call, seconds?: number): object {
  if (seconds === undefined) return {};
  return seconds > LIMITS.maxTtlSeconds
    ? { expires_at: isoTime(app.clock() + seconds * SECOND_MS) }
    : { ttl_seconds: seconds };
}

export const createLink: KuttHandler = async (call, body) => {
  const { app, caller } = call;
  const fields = validate(creation, body);
  if (!fields.ok) return fields;
  const { target, customurl, description, password, domain, expire_in, reuse } = fields.value;
  const request = {
    url: target,
    customAlias: customurl,
    title: description,
    password: password || null,
    domain,
  };
  const made = await shortenOrReuse(
    app,
    caller,
    { input: { ...request, ...expiry(call, expire_in) } },
    { reuse: reuse ?? false },
  );
  if (!made.ok) return made;
  const { link, isNew } = made.value;
  const counted = isNew
    ? { link, totals: { clicks: 0, botClicks: 0 } }
    : await oneWithTotals(app, caller, link);
  return success(json(toLink(call, counted), { status: isNew ? 201 : 200 }));
};

export const listLinks: KuttHandler = async (call) => {
  const { app, caller, event } = call;
  const query = Object.fromEntries(event.url.searchParams);
  const skip = countIn(query.skip);
  const limit = Math.min(countIn(query.limit) || LINKS_PER_PAGE.byDefault, LINKS_PER_PAGE.most);
  const page = await pageOfLinks(
    app,
    caller,
    {},
    {
      skip,
      count: limit,
      by: 'createdAt',
      descending: true,
      search: query.search,
    },
  );
  if (!page.ok) return page;
  const data = (await withTotals(app, caller, page.value.links)).map((each) => toLink(call, each));
  return success(json({ total: page.value.total, limit, skip, data }));
};

export const editLink: KuttHandler = async (call, body) => {
  const fields = validate(edit, body);
  if (!fields.ok) return fields;
  const found = await locateUuid(call.app, call.caller, call.name);
  if (!found.ok) return found;
  const { caller, code } = found.value;
  const { target, address, description, password, expire_in } = fields.value;
  if (address !== undefined && address.normalize('NFC') !== code) return FIXED_ADDRESS;
  const request = {
    ...(target && { url: target }),
    ...(description && { title: description }),
    // Kutt's own form sends dots for a password that stays.
    ...(password !== undefined && !/^•+$/.test(password ?? '') && { password: password || null }),
    ...expiry(call, expire_in),
  };
  if (Object.keys(request).length === 0) return NO_CHANGE;
  const changed = await reviseLink(call.app, caller, { code }, () => request);
  if (!changed.ok) return changed;
  return success(json(toLink(call, await oneWithTotals(call.app, caller, changed.value.link))));
};

export const removeLink: KuttHandler = async ({ app, caller, name }) => {
  const found = await locateUuid(app, caller, name);
  const deleted = found.ok ? await deleteLink(app, found.value.caller, { code: found.value.code }) : found;
  return deleted.ok ? success(json({ message: 'Link has been deleted successfully.' })) : deleted;
};
