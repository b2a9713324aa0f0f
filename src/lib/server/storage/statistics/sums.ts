import type { Link } from '$lib/domain/links/link';
import { dayOfDate } from '$lib/domain/statistics/calendar';
import { statisticsSince, type Past } from '$lib/domain/statistics/since';
import { workspaceSum } from '$lib/domain/urls/sums';
import { addUndated, undatedOf } from './undated';
import { LINK_MARK, MAX_FORMER_WORKSPACES, type StoredStatistics } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { systemClock } from '../../platform/clock';
import type { Store } from '../store';
import { becameOverdue, mergeAggregates, queueMerges } from './merge';
import { changedFields, counterFor, HEAD_FIELD, openAggregate, type Aggregate } from './aggregate';
import { addStored, toWholeStored } from './stored-aggregate';
import { trim } from './trim';

/** Marks a sum as restored from the backup that was taken then. */
const RESTORED_FIELD = 'restored';

/** Adds the past of links that have just joined these sums, by an import or an adoption. */
export async function addPasts(
  store: Store,
  pasts: { link: Link; statistics: Past; sums: string[] }[],
  now: number,
): Promise<void> {
  const aggregates = new Map<string, Aggregate>();
  for (const { link, statistics, sums } of pasts.filter((past) => past.statistics.days.length > 0)) {
    for (const sum of sums) {
      const aggregate = aggregates.get(sum) ?? openAggregate();
      aggregates.set(sum, aggregate);
      addStored(aggregate, {
        ...statistics,
        dated: statistics.dated?.filter(({ list }) => list !== 'destinations'),
      });
      for (const { date, clicks } of statistics.days)
        counterFor(aggregate, dayOfDate(date))('links', LINK_MARK + refOf(link), clicks);
    }
  }
  for (const [sum, aggregate] of aggregates) {
    trim(aggregate, now);
    const line = `${JSON.stringify(toWholeStored(aggregate))}\n`;
    // Queued first, so that a crash leaves no line that is never merged.
    await queueMerges(store, [sum], now);
    const bytes = await store.redis.command<number>('APPEND', store.keys.part('pending', sum), line);
    const added = Buffer.byteLength(line);
    // A restore comes here for every few links, and a sum is large.
    if (becameOverdue(sum, bytes - added, added)) await mergeAggregates(store, [sum], now);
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
  past: Aggregate,
  now: number,
): Promise<void> {
  const [ref, statistics, sums] = [refOf(link), toWholeStored(past), [workspaceSum(link.workspace)]];
  const { former = [], days } = statistics;
  const held = former.find(({ id }) => id === link.workspace)?.days ?? [];
  await addPasts(store, [{ link, statistics: statisticsSince(statistics, held), sums }], now);
  const undated = undatedOf({ ref, aggregate: past });
  await addUndated(store, [
    [sums, undated],
    [left === null ? [] : [workspaceSum(left)], -undated],
  ]);
  if (left === null || days.length === 0) return;
  const others = former.filter(({ id }) => id !== left && id !== link.workspace);
  await mergeAggregates(store, [ref], now, ({ aggregate }, stored) => {
    aggregate.former = [{ id: left, days }, ...others].slice(0, MAX_FORMER_WORKSPACES);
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
  await redis.command('HSET', key, RESTORED_FIELD, takenAt, ...aggregateFields(statistics));
  return true;
}

/** The fields and values of an aggregate that holds these statistics. */
export function aggregateFields(statistics: StoredStatistics): string[] {
  const aggregate = openAggregate();
  addStored(aggregate, statistics);
  aggregate.imported = statistics.imported;
  aggregate.former = statistics.former;
  trim(aggregate, systemClock(), { anyBytes: true });
  return changedFields(aggregate).flatMap(([field, value]) => (value === null ? [] : [field, value]));
}
