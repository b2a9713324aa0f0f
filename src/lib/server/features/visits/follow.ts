import { isProtected, type Link } from '$lib/domain/links/link';
import { chooseDestination } from '$lib/domain/rules/choose';
import type { Choice } from '$lib/domain/rules/types';
import { forwardQuery } from '$lib/domain/urls/query';
import type { NoticeKind } from '$lib/domain/visits/notices';
import type { Visit } from '$lib/domain/visits/visit';
import { isOutage } from '../../platform/errors';
import { readClicks } from '../../storage/links/read-links';
import { currentState, findCachedLink } from '../links/find-link';
import type { Uses } from '../services';
import { countRedirect } from './count';

type Needs = Uses<'config' | 'clock' | 'store' | 'cache' | 'blocks' | 'clicks' | 'visitors'>;

export type Outcome = { kind: 'redirect'; status: number; location: string } | { kind: NoticeKind };

/** Answers a visit to a short link, and counts it. For a cached link the answer comes without a promise. */
export function follow(services: Needs, requested: string, visit: Visit): Outcome | Promise<Outcome> {
  const now = services.clock();
  const cached = services.cache.peek(requested, now);
  if (cached?.maxClicks === null) return decide(services, cached, visit, now);
  return lookUp(services, requested, visit, now);
}

async function lookUp(services: Needs, requested: string, visit: Visit, now: number): Promise<Outcome> {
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

function decide(services: Needs, link: Link, visit: Visit, now: number, clicks?: number): Outcome {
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

export interface Routing extends Choice {
  /** `url`, with the visitor's query if the link forwards it. */
  location: string;
}

/** Where a visit is sent. The redirect, the gate and peek all ask here, so they cannot disagree. */
export function routeVisit({ visitors }: Uses<'visitors'>, link: Link, visit: Visit, now: number): Routing {
  let url = link.url;
  let matchedRule = null;
  if (link.rules.length > 0)
    ({ url, matchedRule } = chooseDestination(link, visitors.forRules(link, visit, now)));
  return { url, matchedRule, location: link.forwardQuery ? forwardQuery(url, visit.query) : url };
}

function notFound({ config }: Uses<'config'>): Outcome {
  const location = config.NOT_FOUND_URL;
  return location === undefined ? { kind: 'not_found' } : { kind: 'redirect', status: 302, location };
}
