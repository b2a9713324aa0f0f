// Clicks that have no day, such as an import's totals. A sum holds those of the links that are in it now.
import type { Link } from '$lib/domain/links/link';
import { addTo } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { isSum, SERVER_SUM, sumsOf } from '$lib/domain/urls/sums';
import { script } from '../redis/redis';
import type { Store } from '../store';
import addUndatedSource from './add-undated.lua?raw';
import { ALL_DAYS } from './aggregate';
import { readStatisticsOf, type AggregateRead } from './statistics';
import { daysOf, totalsOf } from './stored-aggregate';

const ADD_UNDATED = script(addUndatedSource);

const FIELD = 'N';

/** All fields must have been read. A link's are what its total has beyond its days. */
export function undatedOf({ ref, aggregate }: Pick<AggregateRead, 'ref' | 'aggregate'>): number {
  if (isSum(ref)) return Number(aggregate.fields.get(FIELD) ?? 0);
  let { clicks } = totalsOf(aggregate);
  for (const day of daysOf(aggregate, ALL_DAYS).values()) clicks -= day.clicks;
  return Math.max(0, clicks);
}

export async function readUndated(store: Store, links: Link[]): Promise<number[]> {
  return (await readStatisticsOf(store, links.map(refOf))).map(undatedOf);
}

/** A negative number takes clicks out of the sums. */
export async function addUndated(
  { redis, keys }: Store,
  changes: [sums: string[], clicks: number][],
): Promise<void> {
  const bySum = new Map<string, number>();
  for (const [sums, clicks] of changes) for (const sum of clicks ? sums : []) addTo(bySum, sum, clicks);
  await Promise.all(
    [...bySum].map(([sum, clicks]) =>
      redis.run(ADD_UNDATED, [keys.part('statistics', sum)], [FIELD, String(clicks)]),
    ),
  );
}

/** Sets every sum's from the links that have clicks. It starts over if an import or a delete changes them meanwhile. */
export async function recountUndated(store: Store, clickedLinks: () => AsyncIterable<Link[]>): Promise<void> {
  const { redis, keys } = store;
  const ofServer = (): Promise<unknown> => redis.command('HGET', keys.part('statistics', SERVER_SUM), FIELD);
  for (;;) {
    const [before, bySum] = [await ofServer(), new Map<string, number>()];
    for await (const links of clickedLinks()) {
      const undated = await readUndated(store, links);
      links.forEach((link, index) => sumsOf(link).forEach((sum) => addTo(bySum, sum, undated[index] ?? 0)));
    }
    if ((await ofServer()) !== before) continue;
    for (const [sum, clicks] of bySum)
      if (clicks > 0) await redis.command('HSET', keys.part('statistics', sum), FIELD, String(clicks));
    return;
  }
}
