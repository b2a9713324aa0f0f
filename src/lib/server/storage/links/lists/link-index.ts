// The index lies in another cluster slot than the links, so no script can change both. An entry is added
// before its link and removed after it, and whoever meets an entry without a link heals it.
import { purgeAt, type Link } from '$lib/domain/links/link';
import { rankLinks } from './ranking';
import { readLinks } from '../read-links';
import { script } from '../../redis/redis';
import retireCodesSource from './retire-codes.lua?raw';
import type { Store } from '../../store';

const RETIRE_CODES = script(retireCodesSource);

/** Nine digits in base 36 reach past the year 5000. */
const TIME_DIGITS = 9;
const PAGE_SIZE = 500;

/** The creation time and then the code. Entries sort as text, which gives exact cursors among equal times. */
export function indexEntry({ createdAt, code }: Link): string {
  return createdAt.toString(36).padStart(TIME_DIGITS, '0') + code;
}

function codeOf(entry: string): string {
  return entry.slice(TIME_DIGITS);
}

export async function linksOf(store: Store, entries: string[]): Promise<(Link | null)[]> {
  const links = await readLinks(store, entries.map(codeOf));
  return links.map((link, index) => (link !== null && indexEntry(link) === entries[index] ? link : null));
}

export async function addToIndex({ redis, keys }: Store, ...links: Link[]): Promise<void> {
  if (links.length === 0) return;
  const marks = links.flatMap((link) =>
    link.expiresAt === null ? [] : [String(purgeAt(link)), indexEntry(link)],
  );
  await Promise.all([
    redis.command('ZADD', keys.index, ...links.flatMap((link) => ['0', indexEntry(link)])),
    // A mark that is early is moved by the sweep. One that is late would leave the total too high.
    marks.length > 0 && redis.command('ZADD', keys.expiring, 'LT', ...marks),
  ]);
}

/** Removes those of the entries whose link is gone. */
export async function healIndex(store: Store, entries: string[]): Promise<void> {
  const { redis, keys } = store;
  const links = await linksOf(store, entries);
  const orphans = entries.filter((_, index) => links[index] === null);
  if (orphans.length === 0) return;
  const tombstones = await redis.getMany(orphans.map((entry) => keys.tombstone(codeOf(entry))));
  const retired = orphans.filter((_, index) => tombstones[index]).flatMap((entry) => ['0', codeOf(entry)]);
  if (retired.length > 0) await redis.run(RETIRE_CODES, [keys.retired], retired);
  await rankLinks(store, new Map(orphans.map((entry) => [entry, 0])));
  await Promise.all([keys.index, keys.expiring].map((key) => redis.command('ZREM', key, ...orphans)));
  // A link that was being claimed meanwhile gets its entry back.
  await addToIndex(store, ...(await linksOf(store, orphans)).filter((link) => link !== null));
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
