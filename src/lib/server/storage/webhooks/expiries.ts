// Finds the links that have just expired, in the list by which the index is swept. A mark there may be early, since
// an edit only ever lowers it.
import { EXPIRY_GRACE_MS, graceEnd, type Link } from '$lib/domain/links/link';
import { indexEntry } from '../links/lists/index-entries';
import { pairs } from '../redis/redis';
import type { Store } from '../store';

const PAGE_SIZE = 200;
const TURN_MS = 5000;

/** The time up to which expiries have been looked at, or 0. */
export async function readExpiryCursor({ redis, keys }: Store): Promise<number> {
  return Number(await redis.command<string | null>('GET', keys.expiryCursor));
}

export async function moveExpiryCursor({ redis, keys }: Store, time: number): Promise<void> {
  await redis.command('SET', keys.expiryCursor, String(time));
}

/** The index entries of about a page of the marks after `from` and up to `to`, and the time that they reach to. */
export async function expiringBetween(
  { redis, keys }: Store,
  from: number,
  to: number,
): Promise<{ entries: string[]; reached: number }> {
  const range = [`(${from + EXPIRY_GRACE_MS}`, String(to + EXPIRY_GRACE_MS), 'BYSCORE', 'WITHSCORES'];
  const page = pairs(
    await redis.command<string[]>('ZRANGE', keys.expiring, ...range, 'LIMIT', '0', String(PAGE_SIZE)),
  );
  const entries = page.map(([entry]) => entry);
  const last = page[PAGE_SIZE - 1]?.[1];
  if (last === undefined) return { entries, reached: to };
  // The cursor is a time, so those that share the last one all belong to this page.
  const tied = await redis.command<string[]>('ZRANGE', keys.expiring, last, last, 'BYSCORE');
  return { entries: [...new Set([...entries, ...tied])], reached: Number(last) - EXPIRY_GRACE_MS };
}

/** Moves the marks of these links to their present expiry, if they have one. */
export async function correctMarks({ redis, keys }: Store, links: Link[]): Promise<void> {
  const marks = links.flatMap((link) => (link.expiresAt ? [String(graceEnd(link)), indexEntry(link)] : []));
  if (marks.length > 0) await redis.command('ZADD', keys.expiring, 'XX', ...marks);
}

/** Runs `work` unless another process is at it. The turn only spares repeats, so it may end before the work does. */
export async function inExpiryTurn({ redis, keys }: Store, work: () => Promise<void>): Promise<void> {
  if ((await redis.command('SET', keys.expiryTurn, '1', 'NX', 'PX', String(TURN_MS))) === null) return;
  await work();
  await redis.command('DEL', keys.expiryTurn);
}
