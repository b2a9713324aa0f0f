import { isProtected, type Link } from '$lib/domain/links/link';
import { chooseDestination } from '$lib/domain/rules/choose';
import type { Choice } from '$lib/domain/rules/types';
import { pathCandidates } from '$lib/domain/urls/candidates';
import { codePath, decodePath } from '$lib/domain/urls/code';
import { forwardPath } from '$lib/domain/urls/destinations/forward-path';
import { forwardQuery, withoutScanMarker } from '$lib/domain/urls/destinations/query';
import { refOf } from '$lib/domain/urls/ref';
import type { NoticeKind } from '$lib/domain/visits/notices';
import type { Visit } from '$lib/domain/visits/visit';
import { cardPage } from '../../formats/card-page';
import { isPreviewRobot } from '../../platform/bots';
import { isOutage } from '../../platform/errors';
import type { Match } from '../../storage/links/look-up';
import { readClicks } from '../../storage/links/read-links';
import { currentState, fallsBack, lateDestination } from '../links/find-link';
import type { Services, Uses } from '../services';
import { countRedirect } from './count';

/** A redirect leads to the destination, to the link's gate, or to where late visitors or unknown codes are sent. */
export type Outcome =
  | { kind: 'redirected' | 'gated' | NoticeKind; status: number; location: string }
  | { kind: 'card'; html: string; location?: undefined }
  | { kind: NoticeKind; location?: undefined };

/** Answers a visit to a `linkPath`, and counts it. For a cached link the answer comes without a promise. */
export function follow(
  services: Services,
  ownDomain: string | null,
  path: string,
  visit: Visit,
): Outcome | Promise<Outcome> {
  const now = services.clock();
  const link = services.cache.peek(refOf({ ownDomain, code: decodePath(path) ?? '' }), now);
  // Its domain is compared, or an encoded `//a.example/menu` would pass for that domain's link.
  if (link?.maxClicks === null && link.ownDomain === ownDomain) return decide(services, link, '', visit, now);
  return orNotice(
    services.cache
      .find(ownDomain, pathCandidates(path), fallsBack(services, ownDomain))
      .then((match) =>
        match === null ? notFound(services, ownDomain) : answer(services, match, visit, now),
      ),
  );
}

/** Answers a visit with a method other than GET and HEAD. Null unless the link's redirect would keep that method. */
export function followWithMethod(
  services: Services,
  ownDomain: string | null,
  path: string,
  visit: Visit,
): Promise<Outcome | null> {
  const keepsMethod = (link: Link): boolean => link.redirectStatus >= 307 && !hasGate(link);
  return orNotice(
    services.cache
      .find(ownDomain, pathCandidates(path), fallsBack(services, ownDomain))
      .then((match) =>
        match && keepsMethod(match.link) ? answer(services, match, visit, services.clock()) : null,
      ),
  );
}

function orNotice<T>(outcome: Promise<T>): Promise<T | Outcome> {
  return outcome.catch((error: unknown) => {
    if (isOutage(error)) return { kind: 'unavailable' };
    throw error;
  });
}

async function answer(services: Services, match: Match, visit: Visit, now: number): Promise<Outcome> {
  const { link, rest } = match;
  const clicks = link.maxClicks === null ? undefined : await readClicks(services.store, refOf(link));
  return decide(services, link, rest, asMeant(match, visit), now, clicks);
}

function hasGate(link: Link): boolean {
  return link.forcePreview || isProtected(link);
}

function decide(
  services: Services,
  link: Link,
  rest: string,
  visit: Visit,
  now: number,
  clicks?: number,
): Outcome {
  const state = currentState(services, link, now, clicks);
  if (state === 'scheduled') return notFound(services, link.ownDomain);
  if (state !== 'active') {
    const location = lateDestination(services, link, state);
    return location === null ? { kind: state } : { kind: state, status: 302, location };
  }
  const card =
    link.card !== null && isPreviewRobot(String(visit.headers['user-agent'] ?? '').slice(0, 512))
      ? link.card
      : null;
  if (hasGate(link)) {
    if (card) return { kind: 'card', html: cardPage(card, null) };
    const location = forwardQuery(`/preview/${codePath(link.code)}${rest && `/${rest}`}`, visit.query);
    return { kind: 'gated', status: 302, location };
  }
  const routing = routeVisit(services, link, rest, visit, now);
  if (routing === null) return notFound(services, link.ownDomain);
  countRedirect(services, link, visit, routing.url, now);
  if (card) return { kind: 'card', html: cardPage(card, routing.location) };
  return { kind: 'redirected', status: link.redirectStatus, location: routing.location };
}

/** The visit, with a query that came after an ampersand where it belongs. */
export function asMeant({ query }: Match, visit: Visit): Visit {
  return query === '' ? visit : { ...visit, query: query + (visit.query && `&${visit.query}`) };
}

export interface Routing extends Choice {
  /** `url`, with the visitor's path and query if the link forwards them. */
  location: string;
}

/**
 * Where a visit is sent, or null if its path cannot be forwarded. The redirect, the gate and peek all ask here,
 * so they cannot disagree.
 */
export function routeVisit(
  { visitors }: Uses<'visitors'>,
  link: Link,
  rest: string,
  visit: Visit,
  now: number,
): Routing | null {
  let url = link.url;
  let matchedRule = null;
  if (link.rules.length > 0)
    ({ url, matchedRule } = chooseDestination(link, visitors.forRules(link, visit, now)));
  const location = link.forwardPath ? forwardPath(url, rest) : url;
  if (location === null) return null;
  return {
    url,
    matchedRule,
    location: link.forwardQuery ? forwardQuery(location, withoutScanMarker(visit.query)) : location,
  };
}

/** A domain with its own links does not take the main one's fallback. */
export function fallbackUrlOf(
  { config, domains, blocks }: Uses<'config' | 'domains' | 'blocks'>,
  ownDomain: string | null,
): string | undefined {
  return blocks.unlessBlocked(
    domains.settings(ownDomain)?.notFoundUrl ?? (ownDomain === null ? config.NOT_FOUND_URL : undefined),
  );
}

function notFound(services: Uses<'config' | 'domains' | 'blocks'>, ownDomain: string | null): Outcome {
  const location = fallbackUrlOf(services, ownDomain);
  return location === undefined ? { kind: 'not_found' } : { kind: 'not_found', status: 302, location };
}
