// Between an aggregate and the statistics that the API, a backup and an import know.
import { LIMITS } from '$lib/domain/limits';
import { dateOfDay, dayOfDate, type Days } from '$lib/domain/statistics/calendar';
import type { Past } from '$lib/domain/statistics/since';
import {
  addTo,
  DATED_LISTS,
  HOURS_KEPT,
  MAX_HOUR_ROWS,
  LIST_NAMES,
  OTHER,
  ranked,
  type DatedList,
  type DaySums,
  type ListEntry,
  type ListName,
  type StoredStatistics,
  type Totals,
} from '$lib/domain/statistics/stored';
import { HOUR_MS, isoTime } from '$lib/domain/time';
import { systemClock } from '../../platform/clock';
import {
  addCount,
  addHour,
  ALL_DAYS,
  counterFor,
  eachCount,
  fieldOf,
  fieldsOf,
  formerOf,
  rowsOf,
  SUM_NAMES,
  tableOf,
  type Aggregate,
} from './aggregate';

/** Sums by day, for those of these days that have any. */
export function daysOf(
  aggregate: Aggregate,
  days: Days,
  sums = new Map<number, Required<Omit<DaySums, 'date'>>>(),
): typeof sums {
  eachCount(aggregate, 'sums', days, (name, day, count) => {
    const row = sums.get(day) ?? { clicks: 0, uniqueVisitors: 0, botClicks: 0, scans: 0 };
    sums.set(day, row);
    if (name === SUM_NAMES.clicks) row.clicks += count;
    else if (name === SUM_NAMES.uniqueVisitors) row.uniqueVisitors += count;
    else if (name === SUM_NAMES.botClicks) row.botClicks += count;
    else row.scans += count;
  });
  return sums;
}

export function totalsOf({ fields, uniqueVisitors, botClicks, lastClickedAt }: Aggregate): Totals {
  return {
    clicks: Number(fields.get('c') ?? 0),
    uniqueVisitors,
    botClicks,
    lastClickedAt: lastClickedAt || null,
  };
}

/** Hours that lie in the future, after the clock was set back, push out none of the present ones. */
export function keptHours({ hours }: Aggregate, now: number): Aggregate['hours'] {
  const newest = hours.reduce((latest, [hour]) => Math.max(latest, hour), 0);
  const last = Math.min(newest, Math.floor(now / HOUR_MS));
  return hours.filter(([hour]) => hour > last - HOURS_KEPT);
}

export function hoursOf(aggregate: Aggregate): StoredStatistics['hours'] {
  return keptHours(aggregate, systemClock())
    .slice(-MAX_HOUR_ROWS)
    .map(([hour, day, clicks, uniqueVisitors, botClicks]) => ({
      hour: isoTime(hour * HOUR_MS),
      ...(day !== Math.floor(hour / 24) && { date: dateOfDay(day) }),
      clicks,
      uniqueVisitors,
      botClicks,
    }));
}

function allTimeList(aggregate: Aggregate, list: ListName): ListEntry[] {
  const counts = new Map<string, number>();
  for (const { field } of fieldsOf(aggregate, list)) {
    for (const [entry, days] of rowsOf(aggregate, field))
      days.forEach((count, at) => at % 2 === 1 && addTo(counts, entry, count));
  }
  return ranked(counts, LIMITS.listEntries);
}

/** Newest first. */
export function toDays(aggregate: Aggregate): DaySums[] {
  return [...daysOf(aggregate, ALL_DAYS)]
    .sort(([one], [other]) => other - one)
    .map(([day, { scans, ...sums }]) => ({ date: dateOfDay(day), ...sums, ...(scans > 0 && { scans }) }));
}

/** Without the lists by day. */
export function toStored(aggregate: Aggregate): StoredStatistics {
  return {
    totals: totalsOf(aggregate),
    days: toDays(aggregate),
    hours: hoursOf(aggregate),
    lists: Object.fromEntries(
      LIST_NAMES.map((list) => [list, allTimeList(aggregate, list)]),
    ) as StoredStatistics['lists'],
  };
}

/** All of it. What format 1 alone wrote comes out as that format's backup had it. */
export function toWholeStored(aggregate: Aggregate): StoredStatistics {
  const dated = DATED_LISTS.flatMap((list) => {
    const dates = new Map<string, Map<string, number>>();
    eachCount(aggregate, list, ALL_DAYS, (entry, day, count, isMonthly) => {
      const date = dateOfDay(day).slice(0, isMonthly ? 7 : 10);
      dates.set(date, dates.get(date) ?? new Map());
      addTo(dates.get(date) ?? new Map(), entry, count);
    });
    return [...dates].map(([date, counts]) => ({ date, list, entries: ranked(counts, LIMITS.listEntries) }));
  });
  const unlistedUntil = aggregate.unlistedUntil > 0 ? dateOfDay(aggregate.unlistedUntil) : undefined;
  return {
    ...toStored(aggregate),
    ...(dated.length > 0 && { dated, unlistedUntil }),
    imported: aggregate.imported,
    former: formerOf(aggregate),
  };
}

/** Adds all but the total of clicks, which is a field of its own. */
export function addStored(
  aggregate: Aggregate,
  { totals, days, hours, lists, dated, unlistedUntil }: Past,
): void {
  aggregate.uniqueVisitors += totals.uniqueVisitors;
  aggregate.botClicks += totals.botClicks;
  aggregate.lastClickedAt = Math.max(aggregate.lastClickedAt, totals.lastClickedAt ?? 0);
  if (unlistedUntil) aggregate.unlistedUntil = Math.max(aggregate.unlistedUntil, dayOfDate(unlistedUntil));

  for (const row of days) {
    const day = dayOfDate(row.date);
    const add = counterFor(aggregate, day);
    for (const name of ['clicks', 'uniqueVisitors', 'botClicks', 'scans'] as const)
      add('sums', SUM_NAMES[name], row[name] ?? 0);
    if (dated === undefined && row.clicks > 0)
      aggregate.unlistedUntil = Math.max(aggregate.unlistedUntil, day);
  }
  for (const { hour, date = hour, clicks, uniqueVisitors, botClicks } of hours) {
    addHour(aggregate, [
      Math.floor(Date.parse(hour) / HOUR_MS),
      dayOfDate(date),
      clicks,
      uniqueVisitors,
      botClicks,
    ]);
  }

  // An all-time list is the sum of the dated ones and a rest, which is kept without a date.
  const rests = new Map<DatedList, Map<string, number>>(
    lists && LIST_NAMES.map((list) => [list, new Map(lists[list].map(({ name, clicks }) => [name, clicks]))]),
  );
  for (const { date, list, entries } of dated ?? []) {
    const [add, rest] = [counterFor(aggregate, dayOfDate(date), date.length === 7), rests.get(list)];
    for (const { name, clicks } of entries) {
      add(list, name, clicks);
      if (rest) addTo(rest, rest.has(name) ? name : OTHER, -clicks);
    }
  }
  for (const [list, rest] of rests) {
    for (const [name, clicks] of rest)
      if (clicks !== 0) addCount(tableOf(aggregate, fieldOf(list)), name, 0, clicks);
  }
}
