import { isPublic, linkState, type Link, type LinkState } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, type Failure } from '$lib/domain/result';
import { pathCandidates, wholeCandidates } from '$lib/domain/urls/candidates';
import { lookUp, type Match } from '../../storage/links/look-up';
import type { Caller, Uses } from '../services';

/** What a visitor is told of a link that is not active. One that has not started is not given away. */
export const INACTIVE: Record<Exclude<LinkState, 'active'>, Failure> = {
  scheduled: NO_SUCH_LINK,
  expired: failure('expired', 'This link has expired.'),
  disabled: failure('disabled', 'This link is disabled.'),
  banned: failure('banned', 'This link was banned by the operator.'),
  blocked: failure('blocked', 'This link leads to a domain that the operator has blocked.'),
  used_up: failure('used_up', 'This link has reached its click limit.'),
};

/** Whether a domain looks a code that it lacks up in the main set. */
export function fallsBack({ domains }: Uses<'domains'>, ownDomain: string | null): boolean {
  return ownDomain !== null && domains.settings(ownDomain)?.fallbackToMain === true;
}

/** The link that a code means, in any of its forgiving forms, as Redis has it now. */
export async function findLink(
  { store }: Uses<'store'>,
  { ownDomain }: Caller,
  code: string,
): Promise<Link | null> {
  return (await lookUp(store, ownDomain, wholeCandidates(code)))?.link ?? null;
}

/** Finds the link for a visited path. A link that forwards paths matches the start of one. */
export function findByPath(
  services: Uses<'domains' | 'store'>,
  { ownDomain }: Caller,
  path: string,
): Promise<Match | null> {
  return lookUp(services.store, ownDomain, pathCandidates(path), fallsBack(services, ownDomain));
}

// A block is no part of a link, so that lifting it brings the link back. These add it to what the link says.

/** The link's own state, or `blocked` if only a block stops it. */
export function currentState(
  { blocks }: Uses<'blocks'>,
  link: Link,
  now: number,
  clicks?: number,
): LinkState {
  const state = linkState(link, now, clicks);
  return state === 'active' && blocks.stops(link) ? 'blocked' : state;
}

/** Where a link in this state sends its late visitors, if anywhere. `expired` hides that a link is also disabled or blocked. */
export function lateDestination({ blocks }: Uses<'blocks'>, link: Link, state: LinkState): string | null {
  const hasEnded = state === 'expired' || state === 'used_up';
  return hasEnded && link.enabled && !blocks.stops(link) ? link.expiredUrl : null;
}

/** True if anyone may see where the link leads, and no block stops it. */
export function isOpenToAll({ blocks }: Uses<'blocks'>, link: Link, now: number): boolean {
  return isPublic(link, now) && !blocks.stops(link);
}
