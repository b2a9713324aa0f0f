import { isPublic, linkState, type Link, type LinkState } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, type Failure } from '$lib/domain/result';
import { codeCandidates } from '$lib/domain/urls/code';
import { haveTombstones, readLinks } from '../../storage/links/read-links';
import type { Uses } from '../services';

/** What a visitor is told of a link that is not active. One that has not started is not given away. */
export const INACTIVE: Record<Exclude<LinkState, 'active'>, Failure> = {
  scheduled: NO_SUCH_LINK,
  expired: failure('expired', 'This link has expired.'),
  disabled: failure('disabled', 'This link is disabled.'),
  banned: failure('banned', 'This link was banned by the operator.'),
  blocked: failure('blocked', 'This link leads to a domain that the operator has blocked.'),
  used_up: failure('used_up', 'This link has reached its click limit.'),
};

/** The visitors of a locked `Menu` that is gone must not fall to whoever holds `menu`. */
async function unlessRetired(
  { store }: Uses<'store'>,
  exact: string,
  lowerCase: Link | null,
): Promise<Link | null> {
  return lowerCase !== null && (await haveTombstones(store, [exact]))[0] ? null : lowerCase;
}

/** The link that a visitor means, as Redis has it now. */
export async function findLink(services: Uses<'store'>, requested: string): Promise<Link | null> {
  const codes = codeCandidates(requested);
  const [exact, lowerCase = null] = await readLinks(services.store, codes);
  return exact ?? unlessRetired(services, codes[0] ?? '', lowerCase);
}

/** As `findLink`, through the cache. */
export async function findCachedLink(
  services: Uses<'clock' | 'store' | 'cache'>,
  requested: string,
): Promise<Link | null> {
  const { cache, clock } = services;
  const [exact, lowerCase] = codeCandidates(requested);
  if (exact === undefined) return null;
  const link = cache.peek(exact, clock()) ?? (await cache.load(exact));
  if (link !== null || lowerCase === undefined) return link;
  return unlessRetired(services, exact, cache.peek(lowerCase, clock()) ?? (await cache.load(lowerCase)));
}

// A block is no part of a link, so that lifting it brings the link back. These add it to what the link says.

/** As `linkState`, or `blocked` for a link that only a block stops. */
export function currentState(
  { blocks }: Uses<'blocks'>,
  link: Link,
  now: number,
  clicks?: number,
): LinkState {
  const state = linkState(link, now, clicks);
  return state === 'active' && blocks.stops(link) ? 'blocked' : state;
}

/** As `isPublic`, and not blocked. */
export function isOpenToAll({ blocks }: Uses<'blocks'>, link: Link, now: number): boolean {
  return isPublic(link, now) && !blocks.stops(link);
}
