// A sum keeps the days of a link that leaves it. This tells which sums have a returning link's already.
import type { Link } from '$lib/domain/links/link';
import { dayOfDate, ZONE_DAYS } from '$lib/domain/statistics/calendar';
import { addTo, type DaySums } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { sumsOf } from '$lib/domain/urls/sums';
import { readEnded } from '../links/lists/ended';
import { ALL_DAYS, openAggregate } from '../statistics/aggregate';
import { readWholeAggregates } from '../statistics/statistics';
import { daysOf } from '../statistics/stored-aggregate';
import type { Store } from '../store';

type Days = ReturnType<typeof daysOf>;

/** One for each import or restore, which must ask before it adds to a sum. */
export interface JoinedSums {
  /** These came from the backup, and so hold all its links' days. */
  restored: Set<string>;
  /** The sums that lack these days of a link which the import has brought. */
  lacking(link: Link, days: DaySums[]): Promise<string[]>;
}

/** Whether a sum has as many clicks as these days, on them or, as another zone would count them, close by. */
function covers(held: Days, days: DaySums[], figure: 'clicks' | 'botClicks'): boolean {
  const taken = new Map<number, number>();
  return days
    .toSorted((one, other) => one.date.localeCompare(other.date))
    .every((row) => {
      let wanted = row[figure];
      for (let day = dayOfDate(row.date) - ZONE_DAYS; day <= dayOfDate(row.date) + ZONE_DAYS; day++) {
        const share = Math.min(wanted, (held.get(day)?.[figure] ?? 0) - (taken.get(day) ?? 0));
        addTo(taken, day, share);
        wanted -= share;
      }
      return wanted === 0;
    });
}

/** A link has been here before if its code has ended here, and a sum has as many clicks on each of its days. */
export function createJoinedSums(store: Store): JoinedSums {
  const restored = new Set<string>();
  const before = new Map<string, Promise<Days>>();
  function daysBefore(sum: string): Promise<Days> {
    const days =
      before.get(sum) ??
      readWholeAggregates(store, [sum]).then(([aggregate = openAggregate()]) => daysOf(aggregate, ALL_DAYS));
    before.set(sum, days);
    return days;
  }

  return {
    restored,
    async lacking(link, days) {
      const sums = days.length === 0 ? [] : sumsOf(link).filter((sum) => !restored.has(sum));
      if (sums.length === 0) return [];
      const [endedAt, ...held] = await Promise.all([readEnded(store, refOf(link)), ...sums.map(daysBefore)]);
      // No end is noted for a link that only bots have visited.
      const figure = days.some(({ clicks }) => clicks > 0) ? 'clicks' : 'botClicks';
      if (endedAt === null && figure === 'clicks') return sums;
      return sums.filter((_, index) => !covers(held[index] as Days, days, figure));
    },
  };
}
