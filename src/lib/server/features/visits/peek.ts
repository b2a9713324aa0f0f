import { isPublic } from '$lib/domain/links/link';
import type { Peek } from '$lib/domain/links/responses';
import { NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import { checkConditions } from '$lib/domain/rules/choose';
import { isoTime } from '$lib/domain/time';
import { codePath } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import type { Visit } from '$lib/domain/visits/visit';
import { following } from '../../operations/following';
import { readEnded } from '../../storage/links/lists/ended';
import { readTotals } from '../../storage/statistics/statistics';
import { checkLinkRole, hasPublicStatistics, seesAll } from '../access/link-roles';
import { currentState, findByPath, INACTIVE, lateDestination } from '../links/find-link';
import { domainOf, historyOf, shortUrlOf } from '../links/views';
import { operation } from '../operation';
import type { Caller, Services } from '../services';
import { asMeant, routeVisit } from './follow';
import { hasPassed } from './gate';

/**
 * What a caller may know of a `linkPath` without being counted. Gated links lead here, so it has no rate limit.
 * If the form with `formKey` has spent a click, `onPassed` is called, and the link is not used up for this caller.
 */
export async function preview(
  services: Services,
  caller: Caller,
  path: string,
  arrival: Visit,
  earlier?: { formKey: string | undefined; onPassed(): void },
): Promise<Result<Peek>> {
  const match = await findByPath(services, caller, path);
  if (match === null) return NO_SUCH_LINK;
  const [link, visit] = [match.link, asMeant(match, arrival)];
  const role = await checkLinkRole(services, caller, link);
  if (!role.ok) return role;
  const now = services.clock();
  const [{ clicks, uniqueVisitors }, endedAt] = await Promise.all([
    readTotals(services.store, refOf(link)),
    readEnded(services.store, refOf(link)),
  ]);
  const isBack = await hasPassed(services, link, earlier?.formKey);
  if (isBack) earlier?.onPassed();
  const state = currentState(services, link, now, isBack ? undefined : clicks);
  const late = lateDestination(services, link, state);
  if (state !== 'active' && late === null && !seesAll(role.value)) return INACTIVE[state];

  const open = seesAll(role.value) || isPublic(link, now);
  const counted = role.value !== 'visitor' || (hasPublicStatistics(services, link) && state !== 'expired');
  const routing = routeVisit(services, link, match.rest, visit, now);
  if (routing === null) return NO_SUCH_LINK;
  const { location, matchedRule } = routing;
  return success({
    code: link.code,
    shortUrl: shortUrlOf(services, caller, link),
    originalUrl: open ? link.url : null,
    currentDestination: late ?? (open ? location : null),
    card: state === 'active' || seesAll(role.value) ? link.card : null,
    expiredUrl: open ? link.expiredUrl : late,
    createdAt: isoTime(link.createdAt),
    expiresAt: isoTime(link.expiresAt),
    maxClicks: link.maxClicks,
    passwordProtected: link.passwordHash !== null,
    forwardQuery: link.forwardQuery,
    forwardPath: link.forwardPath,
    domain: domainOf(link),
    earlierLinkEndedAt: isoTime(endedAt),
    locked: link.locked,
    state,
    clicks: counted ? clicks : null,
    uniqueVisitors: counted ? uniqueVisitors : null,
    rules: open ? [...link.rules] : null,
    matchedRule: open && late === null ? matchedRule : null,
    conditions: open ? checkConditions(link.rules, services.visitors.forRules(link, visit, now)) : null,
    history: open ? await historyOf(services, caller, link, role.value) : null,
  });
}

export const peek = operation(following.routes.peek, (services, caller, { code }, visit: Visit) =>
  preview(services, caller, codePath(code), visit),
);
