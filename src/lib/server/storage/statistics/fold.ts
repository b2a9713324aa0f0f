// Moves pending clicks into their ledgers. Readers add them anyway, so a fold changes no answer, and may be late.
import type { Link } from '$lib/domain/links/link';
import { dayNumber, MINUTE_MS } from '$lib/domain/time';
import { isSum } from '$lib/domain/urls/sums';
import { rankLinks } from '../links/lists/ranking';
import { readLinks } from '../links/read-links';
import { bySlot, script } from '../redis/redis';
import type { Store } from '../store';
import { changedFields, HEAD_FIELD } from './ledger';
import { encodeVisitors } from './pending';
import { ledgerKeys, readLedgers, type LedgerRead } from './statistics';
import { totalsOf } from './stored-ledger';
import takeUnfoldedSource from './take-unfolded.lua?raw';
import { trim } from './trim';
import writeFoldsSource from './write-folds.lua?raw';

const WRITE_FOLDS = script(writeFoldsSource);
const TAKE_UNFOLDED = script(takeUnfoldedSource);

const FOLD_AFTER_MS = 5 * MINUTE_MS;
/** A sum's ledger is large, and so is folded less often. */
const FOLD_AT_BYTES = { link: 8 * 1024, sum: 256 * 1024 };
/** Past the end of any day on which they were last added to. */
const VISITORS_SECONDS = 26 * 3600;
/** Few enough that neither Redis nor the event loop is held for more than a few milliseconds. */
const AT_ONCE = 50;

/** Whether so much is pending that reading it would be slow. */
export function isOverdue(ref: string, pendingBytes: number): boolean {
  return pendingBytes > FOLD_AT_BYTES[isSum(ref) ? 'sum' : 'link'];
}

export async function queueFolds({ redis, keys }: Store, refs: string[], now: number): Promise<void> {
  const batches: string[] = [];
  for (let first = 0; first < refs.length; first += AT_ONCE) {
    batches.push(String(now + FOLD_AFTER_MS), JSON.stringify([now, ...refs.slice(first, first + AT_ONCE)]));
  }
  if (batches.length > 0) await redis.command('ZADD', keys.unfolded, ...batches);
}

function encodeFold(
  { ledger, visitors, pending }: LedgerRead,
  link: Link | null | undefined,
  now: number,
): unknown[] {
  trim(ledger, now);
  const changes = changedFields(ledger);
  return [
    link?.id ?? '',
    ledger.fields.get(HEAD_FIELD) ?? '',
    String(Buffer.byteLength(pending)),
    encodeVisitors(visitors, dayNumber(now)),
    changes.filter(([, value]) => value !== null).flat(),
    changes.filter(([, value]) => value === null).map(([field]) => field),
  ];
}

async function foldBatch(store: Store, refs: string[], now: number): Promise<void> {
  const { redis, keys } = store;
  // The links first: what is read after them is theirs, or else the script finds another id.
  const links = await readLinks(store, refs);
  const folds = (await readLedgers(store, refs))
    .map((read, index) => ({ read, link: links[index] }))
    .filter(({ read, link }) => read.pending !== '' && (link || isSum(read.ref)));
  const left = await bySlot(
    redis,
    folds,
    ({ read }) => keys.link(read.ref),
    (slot) =>
      redis.run<number[]>(
        WRITE_FOLDS,
        slot.flatMap(({ read }) => [keys.link(read.ref), ...ledgerKeys(keys, read.ref)]),
        [JSON.stringify(slot.map(({ read, link }) => encodeFold(read, link, now))), String(VISITORS_SECONDS)],
      ),
  );
  await rankLinks(
    store,
    folds
      .flatMap(({ read, link }): [Link, number][] => (link ? [[link, totalsOf(read.ledger).clicks]] : []))
      .filter(([, clicks]) => clicks > 0),
  );
  await queueFolds(
    store,
    folds.filter((_, index) => left[index]).map(({ read }) => read.ref),
    now,
  );
}

export async function foldLedgers(store: Store, refs: string[], now: number): Promise<void> {
  for (let first = 0; first < refs.length; first += AT_ONCE)
    await foldBatch(store, refs.slice(first, first + AT_ONCE), now);
}

/** Folds a batch that is due, and says whether there was one. Any process may. */
export async function foldDue(store: Store, now: number): Promise<boolean> {
  const { redis, keys } = store;
  const batch = await redis.run<string | null>(
    TAKE_UNFOLDED,
    [keys.unfolded],
    [String(now), String(now + MINUTE_MS)],
  );
  if (batch === null) return false;
  const [, ...refs] = JSON.parse(batch) as [number, ...string[]];
  await foldLedgers(store, refs, now);
  await redis.command('ZREM', keys.unfolded, batch);
  return true;
}
