import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { isOwnUrl, ownCode } from '$lib/domain/urls/destination';
import { parseTypedUrl } from '$lib/domain/urls/typed-url';
import { validate } from '$lib/domain/validate';
import { walkChain, type Hop } from '$lib/domain/visits/redirect-chain';
import { unshortenQuery, type Unshortened } from '$lib/domain/visits/unshorten';
import type { Visit } from '$lib/domain/visits/visit';
import { findLink } from '../links/find-link';
import { ownOrigins } from '../origins';
import { RETRY_AFTER_SECONDS } from '../outage';
import type { Caller, Uses } from '../services';
import { preview } from './peek';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'visitors' | 'limit' | 'outbound'>;

const BUSY: Failure = {
  ...failure('unavailable', 'The server is following too many links right now. Try again in a moment.'),
  retryAfterSeconds: RETRY_AFTER_SECONDS,
};

/** What one of our own URLs would answer. None is ever requested: that could count a click or make a link. */
async function peekHop(services: Needs, caller: Caller, url: URL, visit: Visit): Promise<Hop> {
  const code = ownCode(url, ownOrigins(services, caller));
  if (code === null || code.endsWith('+')) return 'blocked';
  // Without the caller's token, since the walk goes on to other servers.
  const stranger = { ...caller, token: null, admin: false };
  const [link, peeked] = await Promise.all([
    findLink(services, code),
    preview(services, code, stranger, { ...visit, query: url.search.slice(1) }),
  ]);
  if (!peeked.ok) return { status: peeked.reason === 'not_found' ? 404 : 410 };
  const location = peeked.value.currentDestination;
  if (link === null || location === null) return 'blocked';
  const previewUrl = `${url.origin}/preview/${encodeURIComponent(link.code)}${url.search}`;
  return { status: link.redirectStatus, location, ...(peeked.value.rules?.length ? { previewUrl } : {}) };
}

/** Follows anyone's link to its end. A chain that cannot be finished is an answer, not a failure. */
export async function unshorten(
  services: Needs,
  caller: Caller,
  input: unknown,
  visit: Visit,
): Promise<Result<Unshortened>> {
  const query = (await services.limit(caller, 'unshorten')) ?? validate(unshortenQuery, input);
  if (!query.ok) return query;
  const start = parseTypedUrl(query.value.url);
  if (!start.ok) return start;

  const origins = ownOrigins(services, caller);
  const chain = await services.outbound.call((probe) =>
    walkChain(start.value, (url) =>
      isOwnUrl(url, origins) ? peekHop(services, caller, url, visit) : probe(url),
    ),
  );
  return chain === null ? BUSY : success(chain);
}
