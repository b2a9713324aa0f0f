// Reads all links in either order, a step at a time. A place names no offset, so links that come and go
// during a walk move no other link.
import type { Link } from '$lib/domain/links/link';
import type { LinkSort } from '$lib/domain/links/link-list';
import { pairs, script, under } from '../../redis/redis';
import type { Store } from '../../store';
import { refIn, tagHeading, timeDigits, type IndexedFields } from './index-entries';
import { repairIndex, linksOf } from './link-index';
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

/** Selects all links or one workspace's, optionally narrowed to a tag. */
export interface LinkScope {
  workspace: string | null;
  tag?: string;
}

export const ALL_LINKS: LinkScope = { workspace: null };

async function itemsAt(store: Store, { workspace, tag }: LinkScope, places: Place[]): Promise<Step['items']> {
  const links = await linksOf(
    store,
    places.map(({ entry }) => entry),
  );
  const heading = tag && tagHeading(tag);
  const belongs = (link: Link): boolean =>
    (workspace === null || link.workspace === workspace) &&
    (!heading || link.tags.some((own) => tagHeading(own) === heading));
  const items: Step['items'] = [];
  const strays: IndexedFields[] = [];
  for (const [index, place] of places.entries()) {
    const link = links[index];
    if (link && belongs(link)) items.push({ link, place });
    else strays.push({ entry: place.entry, workspace, tags: tag ? [tag] : [] });
  }
  await repairIndex(store, strays);
  return items;
}

async function rankingStep(
  store: Store,
  workspace: string | null,
  after: Place,
  size: number,
): Promise<Step> {
  const args = [String(after.clicks), after.entry, String(size)];
  const flat = await store.redis.run<string[]>(READ_RANKING, [store.keys.lists(workspace).ranking], args);
  const places = pairs(flat).map(([entry, score]) => ({ entry, clicks: Number(score) }));
  return { items: await itemsAt(store, { workspace }, places), next: places[size - 1] ?? INDEX_START };
}

/** The index entries of a scope that are older than one, newest first. */
async function entriesAfter(
  { redis, keys }: Store,
  { workspace, tag }: LinkScope,
  after: string,
  size: number,
): Promise<string[]> {
  const { index, tags } = keys.lists(workspace);
  const start = tag ? `${tagHeading(tag)}\n` : '';
  const [min, max] = tag ? under(tagHeading(tag)) : ['-', '+'];
  const range = [after ? `(${start}${after}` : max, min, 'BYLEX', 'REV', 'LIMIT', '0', String(size)];
  const members = await redis.command<string[]>('ZRANGE', tag ? tags : index, ...range);
  return tag ? members.map((member) => member.slice(start.length)) : members;
}

/** Reads the next page. Sorted by clicks, it walks the ranking, which ignores the tag, and then the unranked links. */
export async function stepFrom(
  store: Store,
  scope: LinkScope,
  sort: LinkSort,
  after: Place,
  size: number,
): Promise<Step> {
  if (after.clicks > 0) return rankingStep(store, scope.workspace, after, size);
  const entries = await entriesAfter(store, scope, after.entry, size);
  const scores =
    sort === 'clicks' && entries.length > 0
      ? await store.redis.command<(string | null)[]>(
          'ZMSCORE',
          store.keys.lists(scope.workspace).ranking,
          ...entries,
        )
      : [];
  const places = entries.map((entry) => ({ clicks: 0, entry }));
  const unranked = places.filter((_, index) => !scores[index]);
  return { items: await itemsAt(store, scope, unranked), next: places[size - 1] ?? null };
}

/** Every link of a scope, newest first, a page at a time. */
export async function* allLinks(store: Store, scope = ALL_LINKS, pageSize = 500): AsyncGenerator<Link[]> {
  for (let place: Place | null = INDEX_START; place !== null;) {
    const { items, next }: Step = await stepFrom(store, scope, 'newest', place, pageSize);
    yield items.map(({ link }) => link);
    place = next;
  }
}

/** Reads a page by offset. Offsets shift as links are added and removed. */
export async function linksByAge(
  store: Store,
  workspace: string | null,
  skip: number,
  count: number,
  newestFirst: boolean,
): Promise<Link[]> {
  const range = [String(skip), String(skip + count - 1), ...(newestFirst ? ['REV'] : [])];
  const entries = await store.redis.command<string[]>('ZRANGE', store.keys.lists(workspace).index, ...range);
  const places = entries.map((entry) => ({ clicks: 0, entry }));
  return (await itemsAt(store, { workspace }, places)).map(({ link }) => link);
}

/**
 * Reads the refs created at one time, in pages. An import without dates can give any number of links the same
 * millisecond.
 */
export async function* refsCreatedAt({ redis, keys }: Store, time: number): AsyncGenerator<string[]> {
  const end = [`(${timeDigits(time + 1)}`, 'BYLEX', 'LIMIT', '0', '1000'];
  for (let after: string | undefined = timeDigits(time); after !== undefined;) {
    const entries: string[] = await redis.command<string[]>('ZRANGE', keys.index, `(${after}`, ...end);
    yield entries.map(refIn);
    after = entries.at(-1);
  }
}

export function countInScope({ redis, keys }: Store, { workspace, tag }: LinkScope): Promise<number> {
  const { index, tags } = keys.lists(workspace);
  return tag ? redis.command('ZLEXCOUNT', tags, ...under(tagHeading(tag))) : redis.command('ZCARD', index);
}
