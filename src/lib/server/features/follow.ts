import { linkState, type Link } from '$lib/domain/link';
import type { NoticeKind } from '$lib/domain/notices';
import type { Visit } from '$lib/domain/visit';
import { isOutage } from '../platform/errors';
import { findCachedLink } from './find-link';
import type { Services } from './services';

export type Outcome = { kind: 'redirect'; status: number; location: string } | { kind: NoticeKind };

function decide(services: Services, link: Link | null, visit: Visit, now: number): Outcome {
  if (link === null) {
    const location = services.config.NOT_FOUND_URL;
    return location === undefined ? { kind: 'not_found' } : { kind: 'redirect', status: 302, location };
  }
  const state = linkState(link, now);
  if (state !== 'active') return { kind: state };
  if (!visit.speculative) services.clicks.add(link);
  return { kind: 'redirect', status: 302, location: link.url };
}

/** Answers a visit to a short link, and counts it. For a cached link the answer comes without a promise. */
export function follow(services: Services, requested: string, visit: Visit): Outcome | Promise<Outcome> {
  const now = services.clock();
  const cached = services.cache.peek(requested, now);
  if (cached) return decide(services, cached, visit, now);
  return findCachedLink(services, requested).then(
    (link) => decide(services, link, visit, now),
    (error: unknown) => {
      if (isOutage(error)) return { kind: 'unavailable' };
      throw error;
    },
  );
}
