// The links that have clicks, ranked. Like the index, it follows the links and is healed by its readers.
import type { Link } from '$lib/domain/links/link';
import { healIndex, linksOf } from './link-index';
import type { Store } from '../../store';

export interface PopularPage {
  items: { link: Link; clicks: number }[];
  /** The offset at which to go on, or null at the end. */
  next: number | null;
}

/** Most clicks first. */
export async function popularLinks(store: Store, offset: number, count: number): Promise<PopularPage> {
  const range = [String(offset), String(offset + count - 1), 'REV', 'WITHSCORES'];
  const flat = await store.redis.command<string[]>('ZRANGE', store.keys.popular, ...range);
  const entries = flat.filter((_, index) => index % 2 === 0);
  const links = await linksOf(store, entries);
  await healIndex(
    store,
    entries.filter((_, index) => links[index] === null),
  );
  const items = links.flatMap((link, index) => (link ? [{ link, clicks: Number(flat[2 * index + 1]) }] : []));
  return { items, next: entries.length < count ? null : offset + items.length };
}

export function countPopular({ redis, keys }: Store): Promise<number> {
  return redis.command('ZCARD', keys.popular);
}

/** The clicks of all links that exist. */
export async function totalClicks({ redis, keys }: Store): Promise<number> {
  return Number(await redis.command<string | null>('GET', keys.popularSum));
}
