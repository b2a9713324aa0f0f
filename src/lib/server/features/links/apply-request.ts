import { parseHost } from '$lib/domain/domains/domain';
import { phrase } from '$lib/domain/languages/wording';
import { isPermanent, NO_STATS_TOKEN, purgeAt, type Link } from '$lib/domain/links/link';
import { optionsWith, type OptionName } from '$lib/domain/links/option-columns';
import type { EditRequest } from '$lib/domain/links/requests';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { parseRules } from '$lib/domain/rules/parse';
import { allDestinations } from '$lib/domain/rules/types';
import { SECOND_MS } from '$lib/domain/time';
import { parseDestination } from '$lib/domain/urls/destinations/destination';
import { hasPlaceholder } from '$lib/domain/urls/destinations/forward-path';
import { hashToken, newToken } from '../../platform/secrets/tokens';
import { mayUseDomain } from '../access/permissions';
import { usableHosts } from '../domains/serving';
import { destinationPolicy, onDomain, originOfHost } from '../origins';
import type { Caller, Uses } from '../services';
import { cardAfter } from './card';

/** The options that this file checks or converts. Any other goes from the request into the link as it is. */
const CONVERTED: OptionName[] = [
  'expiresAt',
  'startsAt',
  'passwordHash',
  'statsTokenHash',
  'title',
  'tags',
  'rules',
  'domain',
  'card',
  'expiredUrl',
];
const COPIED = optionsWith('api').filter(({ name }) => !CONVERTED.includes(name));

const HOSTS_NAMED = 10;
const STAYS = failure(
  'invalid_input',
  'That domain has links of its own, and a move would end this short link. Make a new link there.',
  'domain',
);
const WOULD_BE_REMOVED = failure(
  'invalid_input',
  'This link expired so long ago that only this destination keeps it. Give it a new expiry too, or delete it.',
  'expired_url',
);

export interface AppliedRequest {
  link: Link;
  /** Made because the request turned private statistics on. */
  statsToken?: string;
}

function applyTimes(link: Link, request: EditRequest, now: number): Result<Link> {
  const { ttl_seconds, expires_at, starts_at } = request;
  let { expiresAt, startsAt } = link;
  if (ttl_seconds && expires_at) {
    return failure('invalid_input', 'Give ttl_seconds or expires_at, not both.', 'expires_at');
  }
  if (ttl_seconds) expiresAt = now + ttl_seconds * SECOND_MS;
  else if (expires_at) expiresAt = Date.parse(expires_at);
  else if (ttl_seconds === null || expires_at === null) expiresAt = null;
  if (expiresAt !== null && expiresAt !== link.expiresAt && expiresAt <= now) {
    return failure('invalid_input', phrase('The expiry must be in the future.'), 'expires_at');
  }

  if (starts_at !== undefined) startsAt = starts_at === null ? null : Date.parse(starts_at);
  if (startsAt !== null && expiresAt !== null && startsAt >= expiresAt) {
    const field = starts_at ? 'starts_at' : expires_at ? 'expires_at' : 'ttl_seconds';
    return failure('invalid_input', phrase('The link must start before it expires.'), field);
  }
  return success({ ...link, expiresAt, startsAt });
}

export type Hosts = Pick<Link, 'ownDomain' | 'domain'>;

/** The set of links, and within the main set the host. Nothing typed means the caller's own set. */
function parseDomain(
  services: Uses<'config' | 'domains'>,
  caller: Caller,
  typed?: string | null,
): Result<Hosts> {
  const { ownDomain } = onDomain(services, caller, typed);
  const host = parseHost(typed ?? '') ?? '';
  if (ownDomain === null)
    return success({ ownDomain, domain: originOfHost(services, caller, host) ? host : null });
  if (services.domains.settings(ownDomain)) return success({ ownDomain, domain: null });
  const hosts = usableHosts(services, caller).slice(0, HOSTS_NAMED);
  return failure(
    'invalid_input',
    phrase('The domain must be one of this server’s, such as {hosts}.', { hosts: hosts.join(', ') }),
    'domain',
  );
}

/** Where a new link goes, if the caller may create links there. */
export function chooseSet(
  services: Uses<'config' | 'domains'>,
  caller: Caller,
  typed?: string | null,
): Result<Hosts> {
  const hosts = parseDomain(services, caller, typed);
  if (!hosts.ok) return hosts;
  const { ownDomain } = hosts.value;
  const settings = services.domains.settings(ownDomain);
  if (settings && mayUseDomain(caller, settings)) return hosts;
  return failure(
    'forbidden',
    ownDomain === null
      ? phrase('You may not create links on the main domain. Ask the admin to allow it.')
      : phrase('You may not create links on {host}. Ask the admin to allow it.', { host: ownDomain }),
    'domain',
  );
}

function chooseDomain(
  services: Uses<'config' | 'domains'>,
  caller: Caller,
  before: Link,
  typed?: string | null,
): Result<Hosts> {
  if (before.code === '') return chooseSet(services, caller, typed);
  if (typed === undefined) return success({ ownDomain: before.ownDomain, domain: before.domain });
  const hosts = parseDomain(services, caller, typed);
  return !hosts.ok || hosts.value.ownDomain === before.ownDomain ? hosts : STAYS;
}

/** A visitor's path must never choose the host. */
export function placeholderRefusal(link: Link): Failure | null {
  if (!link.forwardPath || !allDestinations(link).some((url) => hasPlaceholder(new URL(url).host)))
    return null;
  return failure(
    'invalid_url',
    phrase('{path} can stand in the path, the query or the fragment, but not in the host.'),
    'url',
  );
}

/** The link with a request's fields set: a field that is left out stays, and null gives its default. */
export async function applyRequest(
  services: Uses<'config' | 'blocks' | 'domains' | 'passwords'>,
  caller: Caller,
  before: Link,
  request: EditRequest,
  now: number,
): Promise<Result<AppliedRequest>> {
  const url =
    request.url === undefined
      ? success(before.url)
      : parseDestination(request.url, destinationPolicy(services, caller));
  if (!url.ok) return url;
  const hosts = chooseDomain(services, caller, before, request.domain);
  if (!hosts.ok) return hosts;
  const rules =
    request.rules === undefined
      ? success(before.rules)
      : parseRules(request.rules ?? [], destinationPolicy(services, caller));
  if (!rules.ok) return rules;
  const expiredUrl =
    typeof request.expired_url === 'string'
      ? parseDestination(request.expired_url, destinationPolicy(services, caller), 'expired_url')
      : success(request.expired_url === null ? null : before.expiredUrl);
  if (!expiredUrl.ok) return expiredUrl;
  const card = cardAfter(services, caller, before, request);
  if (!card.ok) return card;
  const timed = applyTimes(before, request, now);
  if (!timed.ok) return timed;

  const link = {
    ...timed.value,
    url: url.value,
    rules: rules.value,
    expiredUrl: expiredUrl.value,
    card: card.value,
    ...hosts.value,
  };
  if (before.expiredUrl !== null && (purgeAt(link) ?? Infinity) <= now) return WOULD_BE_REMOVED;
  for (const option of COPIED) {
    const value = request[option.api as keyof EditRequest];
    if (value !== undefined) Object.assign(link, { [option.name]: value ?? option.default });
  }
  const misplaced = placeholderRefusal(link);
  if (misplaced) return misplaced;
  if (link.rules.length > 0 && isPermanent(link.redirectStatus)) {
    const message = 'Browsers remember a 301 or 308, so it cannot go with rules. Use 302 or 307.';
    return failure('invalid_input', message, request.redirect_status ? 'redirect_status' : 'rules');
  }
  if (request.title !== undefined) link.title = request.title?.trim() || null;
  if (request.tags !== undefined) link.tags = [...new Set(request.tags?.flatMap((tag) => tag.trim() || []))];
  if (request.password !== undefined) {
    const hash = request.password === null ? success(null) : await services.passwords.hash(request.password);
    if (!hash.ok) return hash;
    link.passwordHash = hash.value;
  }

  const isPrivate =
    request.private_stats === null ? link.workspace !== null && !link.listed : request.private_stats;
  if (isPrivate === false) link.statsTokenHash = null;
  if (!isPrivate || link.statsTokenHash !== null) return success({ link });
  if (link.workspace !== null) return success({ link: { ...link, statsTokenHash: NO_STATS_TOKEN } });
  const statsToken = newToken();
  return success({ link: { ...link, statsTokenHash: hashToken(statsToken) }, statsToken });
}
