import type { Link } from '$lib/domain/links/link';
import { dayOfDate } from '$lib/domain/statistics/calendar';
import { statisticsSince, type Past } from '$lib/domain/statistics/since';
import { workspaceSum } from '$lib/domain/urls/sums';
import { addUndated, undatedOf } from './undated';
import { LINK_MARK, MAX_FORMER_WORKSPACES, type StoredStatistics } from '$lib/domain/statistics/stored';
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
  pasts: { link: Link; statistics: Past; sums: string[] }[],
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

/**
 * Gives a link's past to the workspace that it has moved to. The one that it has left keeps its days, which the link
 * notes, so that they count once if it returns. `past` was read before the move.
 */
export async function moveBetweenSums(
  store: Store,
  link: Link & { workspace: string },
  left: string | null,
  past: Ledger,
  now: number,
): Promise<void> {
  const [ref, statistics, sums] = [refOf(link), toWholeStored(past), [workspaceSum(link.workspace)]];
  const { former = [], days } = statistics;
  const held = former.find(({ id }) => id === link.workspace)?.days ?? [];
  await addPasts(store, [{ link, statistics: statisticsSince(statistics, held), sums }], now);
  const undated = undatedOf({ ref, ledger: past });
  await addUndated(store, [
    [sums, undated],
    [left === null ? [] : [workspaceSum(left)], -undated],
  ]);
  if (left === null || days.length === 0) return;
  const others = former.filter(({ id }) => id !== left && id !== link.workspace);
  await mergeLedgers(store, [ref], now, ({ ledger }, stored) => {
    ledger.former = [{ id: left, days }, ...others].slice(0, MAX_FORMER_WORKSPACES);
    return stored?.id === link.id ? 0 : null;
  });
}

/** Stores a backup's sum if this server has none, and says whether that is the one it has. Else its links must add to it. */
export async function restoreSum(
  { redis, keys }: Store,
  sum: string,
  statistics: StoredStatistics,
  takenAt: string,
): Promise<boolean> {
  const key = keys.part('statistics', sum);
  const [[head, restored], isPending] = await Promise.all([
    redis.command<(string | null)[]>('HMGET', key, HEAD_FIELD, RESTORED_FIELD),
    redis.command<number>('EXISTS', keys.part('pending', sum)),
  ]);
  if (head || isPending) return restored === takenAt;
  await redis.command('HSET', key, RESTORED_FIELD, takenAt, ...ledgerFields(statistics));
  return true;
}

/** The fields and values of a ledger that holds these statistics. */
export function ledgerFields(statistics: StoredStatistics): string[] {
  const ledger = openLedger();
  addStored(ledger, statistics);
  ledger.imported = statistics.imported;
  ledger.former = statistics.former;
  trim(ledger, systemClock(), { anyBytes: true });
  return changedFields(ledger).flatMap(([field, value]) => (value === null ? [] : [field, value]));
}
