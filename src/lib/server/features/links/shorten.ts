import type { z } from 'zod';
import { BLANK_LINK, type Link } from '$lib/domain/links/link';
import { shortenRequest, utmRequest, type ShortenRequest } from '$lib/domain/links/requests';
import type { CreatedLink, TaggedLink } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import { addUtmTags } from '$lib/domain/urls/destinations/query';
import { parseTypedUrl } from '$lib/domain/urls/destinations/typed-url';
import { validate } from '$lib/domain/validate';
import { creating } from '../../operations/creating';
import { hashToken, newLinkId, newToken, randomCode } from '../../platform/secrets/tokens';
import { operation } from '../operation';
import type { Caller, Services } from '../services';
import { noteActivity } from '../workspaces/activity';
import { applyRequest, type AppliedRequest } from './apply-request';
import { claimAlias, claimGenerated } from './claim-alias';
import { newCodeRefusal } from './permanent-codes';
import { toOwnerView, urlAbout } from './views';
import { LIMITS } from '$lib/domain/limits';
import { requireLinkRoom } from './link-room';

/** The link that a request asks for, checked, and as yet without a code or a token. */
export function draftLink(
  services: Services,
  caller: Caller,
  request: ShortenRequest,
): Promise<Result<AppliedRequest>> {
  const blank = { ...BLANK_LINK, id: newLinkId(), workspace: caller.workspace, createdAt: services.clock() };
  const ttl_seconds =
    request.ttl_seconds ?? (request.expires_at ? null : services.config.DEFAULT_TTL_SECONDS);
  return applyRequest(
    services,
    caller,
    blank,
    Object.assign({}, request, { ttl_seconds, private_stats: request.private_stats ?? null }),
    blank.createdAt,
  );
}

/** Stores a draft under an alias as it was typed, or else under a random code. */
export async function storeLink(
  services: Services,
  caller: Caller,
  draft: Link,
  typedAlias?: string | null,
  codeLength = services.config.CODE_LENGTH,
): Promise<Result<Link>> {
  const refusal = await newCodeRefusal(services, caller, draft);
  if (refusal) return refusal;
  const noRoom = await requireLinkRoom(services, caller, [
    typedAlias ? { ...draft, code: typedAlias.slice(0, LIMITS.aliasLength) } : draft,
  ]);
  if (noRoom) return noRoom;
  const link = await (typedAlias
    ? claimAlias(services, caller, draft, typedAlias)
    : claimRandom(services, draft, codeLength));
  if (link.ok) await noteCreation(services, caller, link.value);
  return link;
}

export async function noteCreation(services: Services, caller: Caller, link: Link): Promise<void> {
  await Promise.all([
    noteActivity(services, caller, link.workspace, 'link.created', link),
    services.webhooks.announce({ type: 'link.created', link, clicks: 0 }),
  ]);
}

async function claimRandom(services: Services, draft: Link, length: number): Promise<Result<Link>> {
  // Every third collision adds a character, so that a crowded code length cannot stop creation.
  for (let attempt = 0; ; attempt++) {
    const link = { ...draft, code: randomCode(length + Math.floor(attempt / 3)) };
    if (await claimGenerated(services, link)) return success(link);
  }
}

/** Makes a link with an owner. The operation that calls this has admitted the caller. */
async function createLink(
  services: Services,
  caller: Caller,
  request: ShortenRequest,
): Promise<Result<CreatedLink>> {
  const draft = await draftLink(services, caller, request);
  if (!draft.ok) return draft;

  const token = caller.workspace === null ? newToken() : null;
  const owned = { ...draft.value.link, tokenHash: token && hashToken(token) };
  const link = await storeLink(services, caller, owned, request.customAlias);
  if (!link.ok) return link;
  // Adding fields to a spread copy, which the view is, would take V8 several times as long.
  return success(
    Object.assign({}, toOwnerView(services, caller, link.value, 0), {
      manageToken: token,
      deleteToken: token,
      manageUrl: urlAbout(services, caller, link.value, '/-/manage') + (token ? `#${token}` : ''),
      statsToken: draft.value.statsToken,
    }),
  );
}

/** Adds campaign tags to the destination, and makes the link. */
async function createTaggedLink(
  services: Services,
  caller: Caller,
  request: z.output<typeof utmRequest>,
): Promise<Result<TaggedLink>> {
  const { utm_source, utm_medium, utm_campaign, utm_term, utm_content, ...fields } = request;
  const url = parseTypedUrl(fields.url);
  if (!url.ok) return url;
  const utm = {
    source: utm_source,
    medium: utm_medium,
    campaign: utm_campaign,
    term: utm_term || null,
    content: utm_content || null,
  };
  const link = await createLink(services, caller, { ...fields, url: addUtmTags(url.value.href, utm) });
  return link.ok ? success({ ...link.value, taggedUrl: link.value.originalUrl, utm }) : link;
}

export const shorten = operation(creating.routes.shorten, (services, caller, { input }) =>
  createLink(services, caller, input),
);

export const shortenUtm = operation(creating.routes.shortenUtm, (services, caller, { input }) =>
  createTaggedLink(services, caller, input),
);

/** Checks and creates one link of a list, for an operation that has admitted the whole list. */
export async function createListed(
  services: Services,
  caller: Caller,
  fields: object,
): Promise<Result<CreatedLink>> {
  if (isTagged(fields)) {
    const request = validate(utmRequest, fields);
    return request.ok ? createTaggedLink(services, caller, request.value) : request;
  }
  const request = validate(shortenRequest, fields);
  return request.ok ? createLink(services, caller, request.value) : request;
}

/** Whether a request from a form or an assistant, which have one way for both, asks for campaign tags. */
export function isTagged(request: object): boolean {
  return Object.entries(request).some(([name, value]) => name.startsWith('utm_') && value !== undefined);
}
