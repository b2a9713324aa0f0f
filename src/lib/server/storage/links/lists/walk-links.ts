// Reads all links in either order, a step at a time. A place names no offset, so links that come and go
// during a walk move no other link.
import type { Link } from '$lib/domain/links/link';
import type { LinkSort } from '$lib/domain/links/link-list';
import { pairs, script } from '../../redis/redis';
import type { Store } from '../../store';
import { healIndex, linksOf } from './link-index';
import readRankingSource from './read-ranking.lua?raw';

const READ_RANKING = script(readRankingSource);

export interface Place {
  /** The score in the ranking, or 0 in the index. */
  clicks: number;
  /** Empty before the first. */
  entry: string;
}

export interface Step {
  items: { link: Link; place: Place }[];
  /** Null at the end. A step may have no items and still not be the last. */
  next: Place | null;
}

const INDEX_START: Place = { clicks: 0, entry: '' };

export function startOf(sort: LinkSort): Place {
  return sort === 'clicks' ? { clicks: Number.MAX_SAFE_INTEGER, entry: '' } : INDEX_START;
}

async function itemsAt(store: Store, places: Place[]): Promise<Step['items']> {
  const entries = places.map(({ entry }) => entry);
  const links = await linksOf(store, entries);
  await healIndex(
    store,
    entries.filter((_, index) => links[index] === null),
  );
  return places.flatMap((place, index) => (links[index] ? [{ link: links[index], place }] : []));
}

async function rankingStep(store: Store, after: Place, size: number): Promise<Step> {
  const args = [String(after.clicks), after.entry, String(size)];
  const flat = await store.redis.run<string[]>(READ_RANKING, [store.keys.ranking], args);
  const places = pairs(flat).map(([entry, score]) => ({ entry, clicks: Number(score) }));
  return { items: await itemsAt(store, places), next: places[size - 1] ?? INDEX_START };
}

/** By clicks, the ranking comes first, and then the links of the index that are not in it. */
export async function stepFrom(store: Store, sort: LinkSort, after: Place, size: number): Promise<Step> {
  if (after.clicks > 0) return rankingStep(store, after, size);
  const { redis, keys } = store;
  const range = [after.entry ? `(${after.entry}` : '+', '-', 'BYLEX', 'REV', 'LIMIT', '0', String(size)];
  const entries = await redis.command<string[]>('ZRANGE', keys.index, ...range);
  const scores =
    sort === 'clicks' && entries.length > 0
      ? await redis.command<(string | null)[]>('ZMSCORE', keys.ranking, ...entries)
      : [];
  const places = entries.map((entry) => ({ clicks: 0, entry }));
  const unranked = places.filter((_, index) => !scores[index]);
  return { items: await itemsAt(store, unranked), next: places[size - 1] ?? null };
}

/** Every link, newest first, a page at a time. */
export async function* allLinks(store: Store, pageSize = 500): AsyncGenerator<Link[]> {
  for (let place: Place | null = INDEX_START; place !== null;) {
    const { items, next }: Step = await stepFrom(store, 'newest', place, pageSize);
    yield items.map(({ link }) => link);
    place = next;
  }
}
