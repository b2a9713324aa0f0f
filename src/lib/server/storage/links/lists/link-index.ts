// The index lies in another cluster slot than the links, so no script can change both. An entry is added
// before its link and removed after it, and whoever meets an entry without a link heals it.
import { EXPIRY_GRACE_MS, purgeAt, type Link } from '$lib/domain/links/link';
import { parseRef } from '$lib/domain/urls/ref';
import { systemClock } from '../../../platform/clock';
import { noteEnded } from './ended';
import { changeSlots, filingOf, indexEntry, refIn, slotsOf, type Filing, type Slot } from './filing';
import { lookAlikeSlots } from './look-alikes';
import { rankOnShelf } from './ranking';
import { readLinks } from '../read-links';
import { script } from '../../redis/redis';
import retireCodesSource from './retire-codes.lua?raw';
import type { Store } from '../../store';

const RETIRE_CODES = script(retireCodesSource);

const PAGE_SIZE = 500;

export async function linksOf(store: Store, entries: string[]): Promise<(Link | null)[]> {
  const links = await readLinks(store, entries.map(refIn));
  return links.map((link, index) => (link !== null && indexEntry(link) === entries[index] ? link : null));
}

export async function addToIndex(store: Store, ...links: Link[]): Promise<void> {
  const { redis, keys } = store;
  const expiring = links.filter(({ expiresAt }) => expiresAt !== null);
  const filings = expiring
    .filter(({ workspace, tags }) => workspace !== null || tags.length > 0)
    .map(filingOf);
  await Promise.all([
    changeSlots(
      store,
      'ZADD',
      links.flatMap((link) => [...slotsOf(keys, filingOf(link)), ...lookAlikeSlots(keys, link)]),
    ),
    // A mark that is early is moved by the sweep. One that is late would leave the total too high.
    expiring.length > 0 &&
      redis.command(
        'ZADD',
        keys.expiring,
        'LT',
        ...expiring.flatMap((link) => [String(purgeAt(link)), indexEntry(link)]),
      ),
    filings.length > 0 &&
      redis.command(
        'HSET',
        keys.expiringFilings,
        ...filings.flatMap((filing) => [filing.entry, JSON.stringify(filing)]),
      ),
  ]);
}

/** Notes when those of these links that had clicks ended: at their expiry, or now. */
async function noteEnds(store: Store, entries: string[]): Promise<void> {
  const [clicks = [], purges = []] = await Promise.all(
    [store.keys.ranking, store.keys.expiring].map((key) =>
      store.redis.command<(string | null)[]>('ZMSCORE', key, ...entries),
    ),
  );
  const endOf = (index: number): number =>
    Math.min(Number(purges[index] ?? Infinity) - EXPIRY_GRACE_MS, systemClock());
  await noteEnded(
    store,
    entries.flatMap((entry, index) => (clicks[index] ? { ref: refIn(entry), at: endOf(index) } : [])),
  );
}

/** Notes what outlives these links, and gives the slots and filings that only a link's end takes away. */
async function closeOrphans(store: Store, entries: string[]): Promise<{ slots: Slot[]; filings: Filing[] }> {
  const { redis, keys } = store;
  if (entries.length === 0) return { slots: [], filings: [] };
  const refs = entries.map(refIn);
  const [tombstones, keepers, filed] = await Promise.all([
    redis.getMany(refs.map(keys.tombstone)),
    redis.getMany(refs.map(keys.keeper)),
    redis.command<(string | null)[]>('HMGET', keys.expiringFilings, ...entries),
  ]);
  const retired = refs.filter((_, index) => tombstones[index] ?? keepers[index]);
  if (retired.length > 0)
    await redis.run(
      RETIRE_CODES,
      [keys.retired],
      retired.flatMap((ref) => ['0', ref]),
    );
  await noteEnds(store, entries);
  await rankOnShelf(store, null, new Map(entries.map((entry) => [entry, 0])));
  return {
    slots: [
      ...refs.filter((ref) => !retired.includes(ref)).flatMap((ref) => lookAlikeSlots(keys, parseRef(ref))),
      ...entries.map((entry): Slot => [keys.expiring, entry]),
    ],
    filings: filed.flatMap((json) => (json ? (JSON.parse(json) as Filing) : [])),
  };
}

/** Takes these filings out of the lists, as far as they are no longer true of their links. */
export async function healIndex(store: Store, doubted: Filing[]): Promise<void> {
  const { redis, keys } = store;
  if (doubted.length === 0) return;
  const entries = doubted.map(({ entry }) => entry);
  const current = new Map(
    (await linksOf(store, entries)).flatMap((link) => (link ? [[indexEntry(link), filingOf(link)]] : [])),
  );
  const closed = await closeOrphans(
    store,
    entries.filter((entry) => !current.has(entry)),
  );
  const filings = [...doubted, ...closed.filings];

  const moved = filings.filter(
    ({ entry, workspace }) => workspace !== null && workspace !== current.get(entry)?.workspace,
  );
  await Promise.all(
    moved.map(({ entry, workspace }) => rankOnShelf(store, workspace, new Map([[entry, 0]]))),
  );
  const rightful = new Set([...current.values()].flatMap((filing) => slotsOf(keys, filing)).map(String));
  const stale = [...closed.slots, ...filings.flatMap((filing) => slotsOf(keys, filing))].filter(
    (slot) => !rightful.has(String(slot)),
  );
  await changeSlots(store, 'ZREM', stale);
  if (closed.filings.length > 0)
    await redis.command('HDEL', keys.expiringFilings, ...closed.filings.map(({ entry }) => entry));
  // A link that was being stored meanwhile gets its entries back.
  await addToIndex(store, ...(await readLinks(store, entries.map(refIn))).filter((link) => link !== null));
}

/** Heals a page of the entries whose links should have expired by now, and says whether more are due. */
export async function sweepIndex(store: Store, now: number): Promise<boolean> {
  const { redis, keys } = store;
  const range = ['-inf', String(now), 'BYSCORE', 'LIMIT', '0', String(PAGE_SIZE)];
  const entries = await redis.command<string[]>('ZRANGE', keys.expiring, ...range);
  const links = await linksOf(store, entries);
  await healIndex(
    store,
    entries.flatMap((entry, index) => (links[index] ? [] : { entry, workspace: null, tags: [] })),
  );
  const survivors = links.filter((link) => link !== null);
  await Promise.all(
    survivors.map((link) => {
      const due = purgeAt(link);
      return due === null
        ? Promise.all([
            redis.command('ZREM', keys.expiring, indexEntry(link)),
            redis.command('HDEL', keys.expiringFilings, indexEntry(link)),
          ])
        : redis.command('ZADD', keys.expiring, String(Math.max(due, now + 1)), indexEntry(link));
    }),
  );
  return entries.length === PAGE_SIZE;
}

export function countLinks({ redis, keys }: Store): Promise<number> {
  return redis.command('ZCARD', keys.index);
}
