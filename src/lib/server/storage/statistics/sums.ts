import type { Link } from '$lib/domain/links/link';
import { dayOfDate } from '$lib/domain/statistics/calendar';
import { LINK_MARK, type StoredStatistics } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { systemClock } from '../../platform/clock';
import type { Store } from '../store';
import { becameOverdue, mergeLedgers, queueMerges } from './merge';
import { changedFields, counterFor, HEAD_FIELD, openLedger, type Ledger } from './ledger';
import { addStored, toWholeStored } from './stored-ledger';
import { trim } from './trim';

/** Marks a sum as restored from the backup that was taken then. */
const RESTORED_FIELD = 'restored';

/** Adds the past of links that have just joined these sums, by an import or an adoption. */
export async function addPasts(
  store: Store,
  pasts: { link: Link; statistics: StoredStatistics; sums: string[] }[],
  now: number,
): Promise<void> {
  const ledgers = new Map<string, Ledger>();
  for (const { link, statistics, sums } of pasts.filter((past) => past.statistics.days.length > 0)) {
    for (const sum of sums) {
      const ledger = ledgers.get(sum) ?? openLedger();
      ledgers.set(sum, ledger);
      addStored(ledger, {
        ...statistics,
        dated: statistics.dated?.filter(({ list }) => list !== 'destinations'),
      });
      for (const { date, clicks } of statistics.days)
        counterFor(ledger, dayOfDate(date))('links', LINK_MARK + refOf(link), clicks);
    }
  }
  for (const [sum, ledger] of ledgers) {
    trim(ledger, now);
    const line = `${JSON.stringify(toWholeStored(ledger))}\n`;
    const [bytes, head] = await Promise.all([
      store.redis.command<number>('APPEND', store.keys.part('pending', sum), line),
      store.redis.command<string | null>('HGET', store.keys.part('statistics', sum), HEAD_FIELD),
    ]);
    const before = bytes - Buffer.byteLength(line);
    // A restore comes here for every few links, and a sum is large. Its head tells `restoreSum` that it exists.
    if (head === null || becameOverdue(sum, before, bytes - before)) await mergeLedgers(store, [sum], now);
    else if (before === 0) await queueMerges(store, [sum], now);
  }
}

/** Stores a backup's sum if this server has none, and says whether that is the one it has. Else its links must add to it. */
export async function restoreSum(
  { redis, keys }: Store,
  sum: string,
  statistics: StoredStatistics,
  takenAt: string,
): Promise<boolean> {
  const key = keys.part('statistics', sum);
  const [head, restored] = await redis.command<(string | null)[]>('HMGET', key, HEAD_FIELD, RESTORED_FIELD);
  if (head) return restored === takenAt;
  await redis.command('HSET', key, RESTORED_FIELD, takenAt, ...ledgerFields(statistics));
  return true;
}

/** The fields and values of a ledger that holds these statistics. */
export function ledgerFields(statistics: StoredStatistics): string[] {
  const ledger = openLedger();
  addStored(ledger, statistics);
  ledger.imported = statistics.imported;
  trim(ledger, systemClock(), { anyBytes: true });
  return changedFields(ledger).flatMap(([field, value]) => (value === null ? [] : [field, value]));
}
