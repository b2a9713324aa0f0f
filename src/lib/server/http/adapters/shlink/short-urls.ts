import { json } from '@sveltejs/kit';
import { z } from 'zod';
import { wholeNumber } from '$lib/domain/fields';
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { success, type Result } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { validate } from '$lib/domain/validate';
import { deleteLink } from '../../../features/changes/delete-link';
import { openLink, reviseLink } from '../../../features/links/manage';
import { shortenOrReuse } from '../../../features/links/reuse';
import { shortUrlOf } from '../../../features/links/views';
import { oneWithTotals, type CountedLink } from '../../../features/statistics/totals';
import { nothingCreated } from '../older-clients';
import { plainText, type Call, type Handler } from '../protocol';
import { asProblem } from './problems';
import {
  aboutLink,
  atomTime,
  defaultHost,
  moment,
  noContent,
  onQueryDomain,
  readBody,
  visitsSummary,
} from './shapes';

/** Forms send numbers as text, and an empty control as empty text. */
function lenient<T extends z.ZodType>(schema: T): z.ZodType<z.output<T> | null | undefined> {
  const read = (value: unknown): unknown =>
    value === '' ? null : typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return z.preprocess(read, schema.nullish()).optional();
}

const edit = z.object({
  longUrl: z.string().nullish(),
  title: z.string().nullish(),
  tags: z.array(z.string()).nullish(),
  validSince: lenient(moment('validSince')),
  validUntil: lenient(moment('validUntil')),
  maxVisits: lenient(z.number()),
  forwardQuery: z.boolean().nullish(),
  crawlable: z
    .literal(false, { error: 'Shrink has no such setting for one link. Leave crawlable out.' })
    .nullish(),
});

const creation = edit.extend({
  longUrl: z.string(),
  customSlug: z.string().nullish(),
  pathPrefix: z
    .string()
    .max(LIMITS.aliasLength, { error: 'pathPrefix is longer than an alias can be.' })
    .nullish(),
  shortCodeLength: lenient(wholeNumber('shortCodeLength', 4, 32)),
  domain: z.string().nullish(),
  findIfExists: z.boolean().nullish(),
});

export function toShortUrl({ app, caller }: Call, { link, totals }: CountedLink): object {
  const shortUrl = shortUrlOf(app, caller, link);
  const { host } = new URL(shortUrl);
  return {
    shortCode: link.code,
    shortUrl,
    longUrl: link.url,
    dateCreated: atomTime(link.createdAt),
    visitsSummary: visitsSummary(totals),
    tags: link.tags,
    meta: {
      validSince: atomTime(link.startsAt),
      validUntil: atomTime(link.expiresAt),
      maxVisits: link.maxClicks,
    },
    domain: host === defaultHost(caller) ? null : host,
    title: link.title,
    crawlable: false,
    forwardQuery: link.forwardQuery,
    hasRedirectRules: link.rules.length > 0,
  };
}

async function answerWith(call: Call, link: Link): Promise<Result<Response>> {
  return success(json(toShortUrl(call, await oneWithTotals(call.app, call.caller, link))));
}

/** A time that comes back as it was shown, without its milliseconds, is no change. */
function timeField(
  given: number | null | undefined,
  before: number | null = null,
): string | null | undefined {
  return given === undefined || atomTime(given) === atomTime(before) ? undefined : isoTime(given);
}

function toRequest(fields: z.infer<typeof edit>, before?: Link): object {
  const request = {
    url: fields.longUrl ?? undefined,
    title: fields.title,
    tags: fields.tags,
    starts_at: timeField(fields.validSince, before?.startsAt),
    expires_at: timeField(fields.validUntil, before?.expiresAt),
    max_clicks: fields.maxVisits,
    forward_query: fields.forwardQuery ?? undefined,
  };
  return Object.fromEntries(Object.entries(request).filter(([, value]) => value !== undefined));
}

async function create({ app, caller }: Call, fields: z.infer<typeof creation>): Promise<Result<CountedLink>> {
  const { customSlug, domain } = fields;
  const made = await shortenOrReuse(
    app,
    caller,
    { input: { forward_query: true, ...toRequest(fields), customAlias: customSlug, domain } },
    {
      reuse: fields.findIfExists ?? false,
      prefix: fields.pathPrefix ?? '',
      codeLength: fields.shortCodeLength ?? undefined,
    },
  );
  if (!made.ok)
    return made.reason === 'alias_taken'
      ? asProblem(made, 400, 'non-unique-slug', 'Invalid custom slug', {
          customSlug,
          domain: domain ?? undefined,
        })
      : made;
  const { link, isNew } = made.value;
  return success(
    isNew ? { link, totals: { clicks: 0, botClicks: 0 } } : await oneWithTotals(app, caller, link),
  );
}

export const createShortUrl: Handler = async (call) => {
  const fields = await readBody(call, creation);
  const made = fields.ok ? await create(call, fields.value) : fields;
  return made.ok ? success(json(toShortUrl(call, made.value))) : made;
};

export const shortenInOneStep: Handler = async (call) => {
  const { url, request, locals } = call.event;
  if (locals.visit.speculative) return success(nothingCreated());
  const { longUrl, domain, format } = Object.fromEntries(url.searchParams);
  const fields = validate(creation, { longUrl, domain });
  const made = fields.ok ? await create(call, fields.value) : fields;
  if (!made.ok) return made;
  const wantsText = format
    ? /^txt$/i.test(format)
    : /^[^,]*text\/plain/i.test(request.headers.get('accept') ?? '');
  return success(
    wantsText
      ? plainText(shortUrlOf(call.app, call.caller, made.value.link))
      : json(toShortUrl(call, made.value)),
  );
};

export const getShortUrl: Handler = async (call) => {
  const link = await openLink(call.app, onQueryDomain(call), { code: call.name });
  return link.ok ? answerWith(call, link.value) : aboutLink(call, link);
};

export const editShortUrl: Handler = async (call) => {
  const fields = await readBody(call, edit);
  if (!fields.ok) return fields;
  const changed = await reviseLink(call.app, onQueryDomain(call), { code: call.name }, (before) =>
    toRequest(fields.value, before),
  );
  return changed.ok ? answerWith(call, changed.value.link) : aboutLink(call, changed);
};

export const deleteShortUrl: Handler = async (call) => {
  const deleted = await deleteLink(call.app, onQueryDomain(call), { code: call.name });
  return deleted.ok ? noContent() : aboutLink(call, deleted);
};
