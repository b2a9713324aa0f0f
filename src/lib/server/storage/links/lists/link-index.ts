// The index lies in another cluster slot than the links, so no script can change both. An entry is added
// before its link and removed after it, and whoever meets an entry without a link heals it.
import { EXPIRY_GRACE_MS, purgeAt, type Link } from '$lib/domain/links/link';
import { parseRef, refOf } from '$lib/domain/urls/ref';
import { systemClock } from '../../../platform/clock';
import type { Keys } from '../../keys';
import { noteEnded } from './ended';
import { lookAlikePlaces } from './look-alikes';
import { rankLinks } from './ranking';
import { readLinks } from '../read-links';
import { script } from '../../redis/redis';
import retireCodesSource from './retire-codes.lua?raw';
import type { Store } from '../../store';

const RETIRE_CODES = script(retireCodesSource);

/** Nine digits in base 36 reach past the year 5000. */
const TIME_DIGITS = 9;
const PAGE_SIZE = 500;

/** The creation time and then the ref. Entries sort as text, which gives exact cursors among equal times. */
export function indexEntry(link: Link): string {
  return link.createdAt.toString(36).padStart(TIME_DIGITS, '0') + refOf(link);
}

function refIn(entry: string): string {
  return entry.slice(TIME_DIGITS);
}

export async function linksOf(store: Store, entries: string[]): Promise<(Link | null)[]> {
  const links = await readLinks(store, entries.map(refIn));
  return links.map((link, index) => (link !== null && indexEntry(link) === entries[index] ? link : null));
}

/** The sorted sets that an entry is in, each with what stands for it there. */
function placesOf(keys: Keys, entry: string): [key: string, member: string][] {
  const { ownDomain } = parseRef(refIn(entry));
  return (ownDomain === null ? [keys.index] : [keys.domainIndex(ownDomain), keys.index]).map((key) => [
    key,
    entry,
  ]);
}

/** One command for each key. */
function onEachKey(
  places: [string, string][],
  send: (key: string, members: string[]) => Promise<unknown>,
): Promise<unknown> {
  const members = new Map<string, string[]>();
  for (const [key, member] of places) {
    if (!members.get(key)?.push(member)) members.set(key, [member]);
  }
  return Promise.all([...members].map(([key, list]) => send(key, list)));
}

export async function addToIndex({ redis, keys }: Store, ...links: Link[]): Promise<void> {
  if (links.length === 0) return;
  const marks = links.flatMap((link) =>
    link.expiresAt === null ? [] : [String(purgeAt(link)), indexEntry(link)],
  );
  const places = links.flatMap((link) => [
    ...placesOf(keys, indexEntry(link)),
    ...lookAlikePlaces(keys, link),
  ]);
  await Promise.all([
    onEachKey(places, (key, members) =>
      redis.command('ZADD', key, ...members.flatMap((member) => ['0', member])),
    ),
    // A mark that is early is moved by the sweep. One that is late would leave the total too high.
    marks.length > 0 && redis.command('ZADD', keys.expiring, 'LT', ...marks),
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

/** Removes those of the entries whose link is gone. */
export async function healIndex(store: Store, entries: string[]): Promise<void> {
  const { redis, keys } = store;
  const links = await linksOf(store, entries);
  const orphans = entries.filter((_, index) => links[index] === null);
  if (orphans.length === 0) return;
  const tombstones = await redis.getMany(orphans.map((entry) => keys.tombstone(refIn(entry))));
  const retired = orphans.filter((_, index) => tombstones[index]).flatMap((entry) => ['0', refIn(entry)]);
  if (retired.length > 0) await redis.run(RETIRE_CODES, [keys.retired], retired);
  await noteEnds(store, orphans);
  await rankLinks(store, new Map(orphans.map((entry) => [entry, 0])));
  const places = orphans.flatMap((entry, index): [string, string][] => [
    ...(tombstones[index] ? [] : lookAlikePlaces(keys, parseRef(refIn(entry)))),
    ...placesOf(keys, entry),
    [keys.expiring, entry],
  ]);
  await onEachKey(places, (key, members) => redis.command('ZREM', key, ...members));
  // A link that has the code by now gets its entries back.
  await addToIndex(store, ...(await readLinks(store, orphans.map(refIn))).filter((link) => link !== null));
}

/** Heals a page of the entries whose links should have expired by now, and says whether more are due. */
export async function sweepIndex(store: Store, now: number): Promise<boolean> {
  const { redis, keys } = store;
  const range = ['-inf', String(now), 'BYSCORE', 'LIMIT', '0', String(PAGE_SIZE)];
  const entries = await redis.command<string[]>('ZRANGE', keys.expiring, ...range);
  await healIndex(store, entries);
  const survivors = (await linksOf(store, entries)).filter((link) => link !== null);
  await Promise.all(
    survivors.map((link) => {
      const due = purgeAt(link);
      return due === null
        ? redis.command('ZREM', keys.expiring, indexEntry(link))
        : redis.command('ZADD', keys.expiring, String(Math.max(due, now + 1)), indexEntry(link));
    }),
  );
  return entries.length === PAGE_SIZE;
}

export function countLinks({ redis, keys }: Store): Promise<number> {
  return redis.command('ZCARD', keys.index);
}
