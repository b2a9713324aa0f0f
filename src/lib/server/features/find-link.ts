import { codeCandidates } from '$lib/domain/code';
import type { Link } from '$lib/domain/link';
import { readLinks } from '../storage/links';
import type { Services } from './services';

/** The link that a visitor means, as Redis has it now. */
export async function findLink({ store }: Services, requested: string): Promise<Link | null> {
  const links = await readLinks(store, codeCandidates(requested));
  return links.find((link) => link !== null) ?? null;
}

/** As `findLink`, through the cache. */
export async function findCachedLink({ cache, clock }: Services, requested: string): Promise<Link | null> {
  for (const code of codeCandidates(requested)) {
    const link = cache.peek(code, clock()) ?? (await cache.load(code));
    if (link) return link;
  }
  return null;
}
