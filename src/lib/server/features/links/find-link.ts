import { codeCandidates } from '$lib/domain/urls/code';
import type { Link, LinkState } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, type Failure } from '$lib/domain/result';
import { hasTombstone, readLinks } from '../../storage/links/read-links';
import type { Services } from '../services';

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
  { store }: Services,
  exact: string,
  lowerCase: Link | null,
): Promise<Link | null> {
  return lowerCase !== null && (await hasTombstone(store, exact)) ? null : lowerCase;
}

/** The link that a visitor means, as Redis has it now. */
export async function findLink(services: Services, requested: string): Promise<Link | null> {
  const codes = codeCandidates(requested);
  const [exact, lowerCase = null] = await readLinks(services.store, codes);
  return exact ?? unlessRetired(services, codes[0] ?? '', lowerCase);
}

/** As `findLink`, through the cache. */
export async function findCachedLink(services: Services, requested: string): Promise<Link | null> {
  const { cache, clock } = services;
  const [exact, lowerCase] = codeCandidates(requested);
  if (exact === undefined) return null;
  const link = cache.peek(exact, clock()) ?? (await cache.load(exact));
  if (link !== null || lowerCase === undefined) return link;
  return unlessRetired(services, exact, cache.peek(lowerCase, clock()) ?? (await cache.load(lowerCase)));
}
