import { isProtected, type Link } from '$lib/domain/links/link';
import type { NoticeKind } from '$lib/domain/visits/notices';
import { forwardQuery } from '$lib/domain/urls/query';
import type { Visit } from '$lib/domain/visits/visit';
import { isOutage } from '../../platform/errors';
import { readClicks } from '../../storage/visits/add-clicks';
import { countRedirect } from './count';
import { findCachedLink } from '../links/find-link';
import { currentState } from '../links/link-state';
import { routeVisit } from './route-visit';
import type { Services } from '../services';

export type Outcome = { kind: 'redirect'; status: number; location: string } | { kind: NoticeKind };

function notFound({ config }: Services): Outcome {
  const location = config.NOT_FOUND_URL;
  return location === undefined ? { kind: 'not_found' } : { kind: 'redirect', status: 302, location };
}

function decide(services: Services, link: Link, visit: Visit, now: number, clicks?: number): Outcome {
  const state = currentState(services, link, now, clicks);
  if (state !== 'active') return state === 'scheduled' ? notFound(services) : { kind: state };
  if (link.forcePreview || isProtected(link)) {
    const location = forwardQuery(`/preview/${encodeURIComponent(link.code)}`, visit.query);
    return { kind: 'redirect', status: 302, location };
  }
  const { url, location } = routeVisit(services, link, visit, now);
  countRedirect(services, link, visit, url, now);
  return { kind: 'redirect', status: link.redirectStatus, location };
}

async function lookUp(services: Services, requested: string, visit: Visit, now: number): Promise<Outcome> {
  try {
    const link = await findCachedLink(services, requested);
    if (link === null) return notFound(services);
    const clicks = link.maxClicks === null ? undefined : await readClicks(services.store, link.code);
    return decide(services, link, visit, now, clicks);
  } catch (error) {
    if (isOutage(error)) return { kind: 'unavailable' };
    throw error;
  }
}

/** Answers a visit to a short link, and counts it. For a cached link the answer comes without a promise. */
export function follow(services: Services, requested: string, visit: Visit): Outcome | Promise<Outcome> {
  const now = services.clock();
  const cached = services.cache.peek(requested, now);
  if (cached?.maxClicks === null) return decide(services, cached, visit, now);
  return lookUp(services, requested, visit, now);
}
