import { monthOf, type Days } from '$lib/domain/statistics/calendar';
import { addTo, ranked, type DatedList } from '$lib/domain/statistics/stored';
import type { Store } from '../store';
import { eachCount, fieldOf, fieldsOf, rowsOf } from './aggregate';
import { readStatisticsOf, type AggregateRead } from './statistics';
import { daysOf } from './stored-aggregate';
import { undatedOf } from './undated';

/** Few enough that neither Redis nor the event loop is held for more than a few milliseconds. */
const AT_ONCE = 100;
const BATCH_CHARACTERS = 1_000_000;
/** Past this, naming each field costs more than reading all. */
const MONTHS_BY_NAME = 6;
/** A list that is added up over many links is cut to half of this whenever it has more entries. */
const MAX_ENTRIES = 10_000;

/** What some aggregates add up to. */
export interface PeriodSums {
  period: Days;
  /** These also cover the earlier days that were asked for. */
  days: ReturnType<typeof daysOf>;
  /** The hours of the period's days that are still kept. */
  hours: Map<number, { clicks: number; uniqueVisitors: number }>;
  /** The days under which the clicks of each kept hour were counted, which depend on the links' zones. */
  daysOfHours: Map<number, Days>;
  /** Only for all time. */
  undatedClicks: number;
  lists: Map<DatedList, Map<string, number>>;
  /** In the period, by ref. */
  clicks: Map<string, number>;
  unlistedUntil: number;
  /** The months for which some list has no days. */
  wholeMonths: Set<number>;
}

function monthsIn({ from, to }: Days): number[] {
  const first = monthOf(from);
  return Array.from({ length: monthOf(to) - first + 1 }, (_, index) => first + index);
}

function charactersOf(reads: AggregateRead[]): number {
  let sum = 0;
  for (const { aggregate } of reads) for (const value of aggregate.fields.values()) sum += value.length;
  return sum;
}

function addAggregate(sums: PeriodSums, { ref, aggregate }: AggregateRead, earliest: number): void {
  const { period } = sums;
  const days = daysOf(aggregate, { from: earliest, to: period.to });
  for (const [day, row] of days) {
    if (day >= period.from) addTo(sums.clicks, ref, row.clicks);
    const sum = sums.days.get(day);
    if (sum === undefined) sums.days.set(day, row);
    else
      for (const name of ['clicks', 'uniqueVisitors', 'botClicks', 'scans'] as const) sum[name] += row[name];
  }
  const isAllTime = period.from === -Infinity;
  if (isAllTime) {
    const undated = undatedOf({ ref, aggregate });
    sums.undatedClicks += undated;
    addTo(sums.clicks, ref, undated);
  }
  for (const [hour, day, clicks, uniqueVisitors] of aggregate.hours) {
    const { from = day, to = day } = sums.daysOfHours.get(hour) ?? {};
    if (clicks > 0) sums.daysOfHours.set(hour, { from: Math.min(from, day), to: Math.max(to, day) });
    if (day < period.from || day > period.to) continue;
    const sum = sums.hours.get(hour) ?? { clicks: 0, uniqueVisitors: 0 };
    sums.hours.set(hour, {
      clicks: sum.clicks + clicks,
      uniqueVisitors: sum.uniqueVisitors + uniqueVisitors,
    });
  }
  for (const [list, counts] of sums.lists) {
    eachCount(aggregate, list, period, (entry, _, count) => addTo(counts, entry, count));
    if (isAllTime)
      for (const [entry, [, count = 0]] of rowsOf(aggregate, fieldOf(list))) addTo(counts, entry, count);
    if (counts.size > MAX_ENTRIES)
      sums.lists.set(
        list,
        new Map(ranked(counts, MAX_ENTRIES / 2).map(({ name, clicks }) => [name, clicks])),
      );
  }
  // Every click is among the referrers.
  for (const { month, isMonthly } of fieldsOf(aggregate, 'referrers'))
    if (isMonthly && month !== undefined) sums.wholeMonths.add(month);
  sums.unlistedUntil = Math.max(sums.unlistedUntil, aggregate.unlistedUntil);
}

/** The fields that hold a period, or undefined for all. */
function tablesOf(period: Days, lists: readonly DatedList[], earliest: number): string[] | undefined {
  if (period.from === -Infinity) return undefined;
  const months = monthsIn(period);
  if (lists.length > 0 && months.length > MONTHS_BY_NAME) return undefined;
  return [
    ...monthsIn({ from: earliest, to: period.to }).map((month) => fieldOf('sums', month)),
    ...months.flatMap((month) => lists.flatMap((list) => [fieldOf(list, month), fieldOf(list, month, true)])),
  ];
}

/**
 * Adds up aggregates over a period, and their days also from `earliest` on. A period from -Infinity is all time, which
 * includes the clicks and the list entries that have no day.
 */
export async function readPeriod(
  store: Store,
  refs: string[],
  period: Days,
  lists: readonly DatedList[] = [],
  earliest = period.from,
): Promise<PeriodSums> {
  const sums: PeriodSums = {
    period,
    days: new Map(),
    hours: new Map(),
    daysOfHours: new Map(),
    undatedClicks: 0,
    lists: new Map(lists.map((list) => [list, new Map()])),
    clicks: new Map(),
    unlistedUntil: 0,
    wholeMonths: new Set(),
  };
  const wanted = {
    tables: tablesOf(period, lists, earliest),
    withOldLists: period.from === -Infinity && lists.length > 0,
  };
  let [next, size] = [0, 1];
  async function addBatches(): Promise<void> {
    while (next < refs.length) {
      const reads = await readStatisticsOf(store, refs.slice(next, (next += size)), wanted);
      // Batches grow for as long as they are small in bytes.
      const fitting = Math.ceil((reads.length * BATCH_CHARACTERS) / (1 + charactersOf(reads)));
      size = Math.min(AT_ONCE, 4 * size, fitting);
      for (const read of reads) addAggregate(sums, read, earliest);
    }
  }
  // Redis reads one batch while this process adds up the other.
  await Promise.all([addBatches(), addBatches()]);
  return sums;
}

/** For each link, its clicks on each of these days. */
export async function readDailyClicks(store: Store, refs: string[], period: Days): Promise<number[][]> {
  const reads = await readStatisticsOf(store, refs, {
    tables: monthsIn(period).map((month) => fieldOf('sums', month)),
  });
  return reads.map(({ aggregate }) => {
    const days = daysOf(aggregate, period);
    return Array.from(
      { length: period.to - period.from + 1 },
      (_, index) => days.get(period.from + index)?.clicks ?? 0,
    );
  });
}
