import { failure, success, type Failure } from '$lib/domain/result';
import { linkPath, previewedPath } from '$lib/domain/urls/code';
import type { OwnPlace } from '$lib/domain/urls/hosts/own-url';
import { parseTypedUrl } from '$lib/domain/urls/destinations/typed-url';
import { walkChain, type Hop } from '$lib/domain/visits/redirect-chain';
import type { Visit } from '$lib/domain/visits/visit';
import { following } from '../../operations/following';
import { findByPath } from '../links/find-link';
import { operation } from '../operation';
import { ownPlaces } from '../origins';
import { RETRY_AFTER_SECONDS } from '../outage';
import { NOBODY, type Caller, type Services } from '../services';
import { preview } from './peek';

const BUSY: Failure = {
  ...failure('unavailable', 'The server is following too many links right now. Try again in a moment.'),
  retryAfterSeconds: RETRY_AFTER_SECONDS,
};

/** What one of our own URLs would answer. None is ever requested: that could count a click or make a link. */
async function peekHop(
  services: Services,
  caller: Caller,
  url: URL,
  place: OwnPlace,
  visit: Visit,
): Promise<Hop> {
  const path = linkPath(place.pathname);
  if (path === null || previewedPath(place.pathname) !== null) return 'blocked';
  // Without the caller's token, since the walk goes on to other servers.
  const stranger = { ...caller, ownDomain: place.ownDomain, ...NOBODY };
  const [match, peeked] = await Promise.all([
    findByPath(services, stranger, path),
    preview(services, stranger, path, { ...visit, query: url.search.slice(1) }),
  ]);
  if (!peeked.ok) return { status: peeked.reason === 'not_found' ? 404 : 410 };
  const location = peeked.value.currentDestination;
  if (match === null || location === null) return 'blocked';
  const previewUrl = `${url.origin}${url.pathname.slice(0, -place.pathname.length)}/preview/${path}${url.search}`;
  return {
    status: peeked.value.state === 'active' ? match.link.redirectStatus : 302,
    location,
    ...(peeked.value.rules?.length ? { previewUrl } : {}),
  };
}

/** Follows anyone's link to its end. A chain that cannot be finished is an answer, not a failure. */
export const unshorten = operation(
  following.routes.unshorten,
  async (services, caller, { input }, visit: Visit) => {
    const start = parseTypedUrl(input.url);
    if (!start.ok) return start;

    const ownPlace = ownPlaces(services, caller);
    const chain = await services.outbound.call((probe) =>
      walkChain(start.value, (url) => {
        const place = ownPlace(url);
        return place ? peekHop(services, caller, url, place, visit) : probe(url);
      }),
    );
    return chain === null ? BUSY : success(chain);
  },
);
