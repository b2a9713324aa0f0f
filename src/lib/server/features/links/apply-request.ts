import { DEFAULT_OPTIONS, isPermanent, type Link } from '$lib/domain/links/link';
import type { EditRequest } from '$lib/domain/links/requests';
import { failure, success, type Result } from '$lib/domain/result';
import { parseRules } from '$lib/domain/rules/parse';
import { SECOND_MS } from '$lib/domain/time';
import { parseDestination } from '$lib/domain/urls/destination';
import { hashToken, newToken } from '../../platform/secrets/tokens';
import { destinationPolicy, originOfHost, ownOrigins } from '../origins';
import type { Caller, Uses } from '../services';

/** The request fields that go into the link as they are. */
const PLAIN_FIELDS = [
  ['max_clicks', 'maxClicks'],
  ['force_preview', 'forcePreview'],
  ['forward_query', 'forwardQuery'],
  ['redirect_status', 'redirectStatus'],
  ['listed', 'listed'],
  ['locked', 'locked'],
  ['enabled', 'enabled'],
] as const;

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
    return failure('invalid_input', 'The expiry must be in the future.', 'expires_at');
  }

  if (starts_at !== undefined) startsAt = starts_at === null ? null : Date.parse(starts_at);
  if (startsAt !== null && expiresAt !== null && startsAt >= expiresAt) {
    const field = starts_at ? 'starts_at' : expires_at ? 'expires_at' : 'ttl_seconds';
    return failure('invalid_input', 'The link must start before it expires.', field);
  }
  return success({ ...link, expiresAt, startsAt });
}

function parseDomain(services: Uses<'config'>, caller: Caller, typed: string | null): Result<string | null> {
  const host = typed?.trim() ? (URL.parse(`http://${typed.trim()}`)?.host ?? '') : null;
  if (host === null || originOfHost(services, caller, host) !== undefined) return success(host);
  const hosts = ownOrigins(services, caller).map((origin) => new URL(origin).host);
  return failure('invalid_input', `The domain must be one of ${hosts.join(', ')}.`, 'domain');
}

/** The link with a request's fields set: a field that is left out stays, and null gives its default. */
export async function applyRequest(
  services: Uses<'config' | 'blocks' | 'passwords'>,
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
  const domain =
    request.domain === undefined ? success(before.domain) : parseDomain(services, caller, request.domain);
  if (!domain.ok) return domain;
  const rules =
    request.rules === undefined
      ? success(before.rules)
      : parseRules(request.rules ?? [], destinationPolicy(services, caller));
  if (!rules.ok) return rules;
  const timed = applyTimes(before, request, now);
  if (!timed.ok) return timed;

  const link = { ...timed.value, url: url.value, rules: rules.value, domain: domain.value };
  for (const [name, field] of PLAIN_FIELDS) {
    if (request[name] !== undefined)
      Object.assign(link, { [field]: request[name] ?? DEFAULT_OPTIONS[field] });
  }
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

  if (request.private_stats === false || request.private_stats === null) link.statsTokenHash = null;
  if (!request.private_stats || link.statsTokenHash !== null) return success({ link });
  const statsToken = newToken();
  return success({ link: { ...link, statsTokenHash: hashToken(statsToken) }, statsToken });
}
