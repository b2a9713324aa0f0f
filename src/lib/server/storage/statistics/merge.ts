// Moves pending clicks into their aggregates. Readers add them anyway, so a merge changes no answer, and may be late.
import type { Link } from '$lib/domain/links/link';
import { dayNumber, MINUTE_MS } from '$lib/domain/time';
import { isSum } from '$lib/domain/urls/sums';
import { rankLinks } from '../links/lists/ranking';
import { readLinks } from '../links/read-links';
import { bySlot, script } from '../redis/redis';
import type { Store } from '../store';
import { batchesOf } from './batches';
import { changedFields, HEAD_FIELD } from './aggregate';
import { encodeVisitors } from './pending';
import { readAggregates, type AggregateRead } from './statistics';
import { totalsOf } from './stored-aggregate';
import takeUnmergedSource from './take-unmerged.lua?raw';
import { trim } from './trim';
import writeMergesSource from './write-merges.lua?raw';

const WRITE_MERGES = script(writeMergesSource);
const TAKE_UNMERGED = script(takeUnmergedSource);

const MERGE_AFTER_MS = 5 * MINUTE_MS;
/** A sum's aggregate is large, and so is merged less often. */
const MERGE_AT_BYTES = { link: 16 * 1024, sum: 256 * 1024 };
/** Past the end of any day on which they were last added to. */
const VISITORS_SECONDS = 26 * 3600;
/** Few enough that neither Redis nor the event loop is held for more than a few milliseconds. */
const AT_ONCE = 100;

/** Whether these lines made so much pending that reading it would be slow. Of many writers, one is told so. */
export function becameOverdue(ref: string, bytesBefore: number, bytes: number): boolean {
  const step = MERGE_AT_BYTES[isSum(ref) ? 'sum' : 'link'];
  return (bytesBefore % step) + bytes >= step;
}

export async function queueMerges(
  { redis, keys }: Store,
  refs: string[],
  now: number,
  afterMs = MERGE_AFTER_MS,
): Promise<void> {
  const batches: string[] = [];
  for (let first = 0; first < refs.length; first += AT_ONCE) {
    batches.push(String(now + afterMs), JSON.stringify([now, ...refs.slice(first, first + AT_ONCE)]));
  }
  if (batches.length > 0) await redis.command('ZADD', keys.unmerged, ...batches);
}

/** Changes an aggregate as it is merged, and gives the clicks to add to its total. Null leaves it alone. */
export type Amend = (read: AggregateRead, link: Link | null) => number | null;

interface Merge {
  read: AggregateRead;
  /** Null for a sum. */
  link: Link | null;
  clicks: number;
}

function encodeMerge(
  { read: { aggregate, visitors, pending }, link, clicks }: Merge,
  now: number,
): unknown[] {
  trim(aggregate, now);
  const [changed, removed]: [string[], string[]] = [[], []];
  for (const [field, value] of changedFields(aggregate)) {
    if (value !== null) changed.push(field, value);
    else if (aggregate.fields.has(field)) removed.push(field);
  }
  const head = aggregate.fields.get(HEAD_FIELD) ?? '';
  return [
    link?.id ?? '',
    head,
    String(Buffer.byteLength(pending)),
    encodeVisitors(visitors, dayNumber(now)),
    String(clicks),
    removed.length > 0 && removed,
    ...changed,
  ];
}

/** Gives the refs that another merge came between. */
async function mergeBatch(
  store: Store,
  refs: string[],
  links: (Link | null)[],
  now: number,
  amend?: Amend,
): Promise<string[]> {
  const { redis, keys } = store;
  const totals: [Link, number][] = [];
  const merges = (await readAggregates(store, refs)).flatMap((read, index): Merge[] => {
    const link = links[index] ?? null;
    if (link === null && !isSum(read.ref)) return [];
    const clicks = amend ? amend(read, link) : read.pending === '' ? null : 0;
    // The merge before this one may have been cut off before it ranked the link.
    if (clicks === null && link) totals.push([link, totalsOf(read.aggregate).clicks]);
    return clicks === null ? [] : [{ read, link, clicks }];
  });
  const left = await bySlot(
    redis,
    merges,
    ({ read }) => keys.link(read.ref),
    (slot) => {
      const scriptKeys: string[] = [];
      for (const { read } of slot) {
        const keyOf = keys.of(read.ref);
        scriptKeys.push(keyOf('record'), keyOf('statistics'), keyOf('pending'), keyOf('visitors'));
      }
      const encoded = JSON.stringify(slot.map((merge) => encodeMerge(merge, now)));
      return redis.run<number[]>(WRITE_MERGES, scriptKeys, [encoded, String(VISITORS_SECONDS)]);
    },
  );
  for (const [index, { read, link, clicks }] of merges.entries())
    if (link && left[index] !== -1) totals.push([link, totalsOf(read.aggregate).clicks + clicks]);
  const refsWhere = (holds: (bytes: number) => boolean): string[] =>
    merges.filter((_, index) => holds(left[index] ?? 0)).map(({ read }) => read.ref);
  await Promise.all([
    rankLinks(
      store,
      totals.filter(([, total]) => total > 0),
    ),
    // Also where another merge came between, since its process may die before it queues what it left.
    queueMerges(
      store,
      refsWhere((bytes) => bytes !== 0),
      now,
    ),
  ]);
  return refsWhere((bytes) => bytes === -1);
}

/** `amend` is asked again about an aggregate that changed before it was stored. */
export async function mergeAggregates(
  store: Store,
  refs: string[],
  now: number,
  amend?: Amend,
): Promise<void> {
  for (let first = 0; first < refs.length; first += AT_ONCE) {
    let open = refs.slice(first, first + AT_ONCE);
    do {
      // The links first: what is read after them is theirs, or else the script finds another id.
      const links = await readLinks(store, open);
      const stale: string[] = [];
      for (const range of await batchesOf(store, links))
        stale.push(...(await mergeBatch(store, open.slice(...range), links.slice(...range), now, amend)));
      open = stale;
    } while (amend && open.length > 0);
  }
}

/** Merges a batch that is due, and says whether there was one. Any process may. */
export async function mergeDue(store: Store, now: number): Promise<boolean> {
  const { redis, keys } = store;
  const batch = await redis.run<string | null>(
    TAKE_UNMERGED,
    [keys.unmerged],
    [String(now), String(now + MINUTE_MS)],
  );
  if (batch === null) return false;
  const [, ...refs] = JSON.parse(batch) as [number, ...string[]];
  await mergeAggregates(store, refs, now);
  await redis.command('ZREM', keys.unmerged, batch);
  return true;
}
