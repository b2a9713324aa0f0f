// What keeps an aggregate small: a cap on each list, and months in place of old days.
import { LIMITS } from '$lib/domain/limits';
import { monthOf } from '$lib/domain/statistics/calendar';
import { addTo, DATED_LISTS, LIST_NAMES, OTHER, type DatedList } from '$lib/domain/statistics/stored';
import { DAY_MS, dayNumber } from '$lib/domain/time';
import {
  addCount,
  ALL_DAYS,
  fieldOf,
  fieldsOf,
  monthOfDailyList,
  rowsOf,
  tableOf,
  type Aggregate,
  type Table,
} from './aggregate';
import { daysOf, keptHours } from './stored-aggregate';
import { mostBytesOf, overflowOf, type Row } from './overflow';

/** Beside the present one. That is 120 days at the least. */
const DAILY_MONTHS = 4;

/** The first month whose lists are still kept by day, wherever on earth it is now. */
export function firstDailyMonth(now: number): number {
  return monthOf(dayNumber(now) - 1) - DAILY_MONTHS;
}

/** Months cannot be split into days again, so a later date is believed only once it has had clicks on this many days. */
const DAYS_TO_BELIEVE = 3;

function believedTime(aggregate: Aggregate, now: number): number {
  const days = [...daysOf(aggregate, ALL_DAYS).keys()].sort((one, other) => other - one);
  return Math.min(now, (days[DAYS_TO_BELIEVE - 1] ?? 1) * DAY_MS);
}

type OnCut = (entry: string, count: number) => void;

/** A quick test that never misses a table over a limit. */
function mayOverflow(table: Table | null | undefined): table is Table {
  if (!table) return false;
  let bytes = 0;
  for (const name of table.keys()) bytes += mostBytesOf(name);
  return table.size > LIMITS.dayListEntries || bytes > LIMITS.dayListBytes;
}

function moveToOther(table: Table, entry: string, day: number, count: number, onCut: OnCut): void {
  const rest = (table.get(entry) ?? []).filter((_, at, counts) => counts[at - (at % 2)] !== day);
  if (rest.length > 0) table.set(entry, rest);
  else table.delete(entry);
  addCount(table, OTHER, day, count);
  onCut(entry, count);
}

function rowsByDay(table: Table): Map<number, Row[]> {
  const days = new Map<number, Row[]>();
  for (const [entry, counts] of table) {
    for (let at = 0; entry !== OTHER && at < counts.length; at += 2) {
      const [day, row] = [counts[at] ?? 0, [entry, counts[at + 1] ?? 0] as Row];
      if (!days.get(day)?.push(row)) days.set(day, [row]);
    }
  }
  return days;
}

function capEachDay(list: DatedList, table: Table, entries: number, bytes: number, onCut: OnCut): void {
  for (const [day, rows] of rowsByDay(table))
    for (const [entry, count] of overflowOf(list, rows, entries, bytes))
      moveToOther(table, entry, day, count, onCut);
}

/** The latest day is left out, so that it has room for new sources however full the month is. */
function capEarlierDays(list: DatedList, table: Table, bytes: number, onCut: OnCut): void {
  const days = rowsByDay(table);
  const totals = new Map<string, number>();
  for (const rows of days.values()) for (const [entry, count] of rows) addTo(totals, entry, count);
  for (const [entry] of days.get(Math.max(...days.keys())) ?? []) totals.delete(entry);
  for (const [entry] of overflowOf(list, [...totals], Infinity, bytes)) {
    const counts = table.get(entry) ?? [];
    for (let at = 0; at < counts.length; at += 2)
      moveToOther(table, entry, counts[at] ?? 0, counts[at + 1] ?? 0, onCut);
  }
}

function trimList(aggregate: Aggregate, list: DatedList, dailyFrom: number, byteFactor: number): void {
  const isAllTime = (LIST_NAMES as readonly string[]).includes(list);
  // What a day has no room for still counts for all time. That table's `other` takes back what the day's has gained.
  function spill(entry: string, count: number): void {
    if (!isAllTime) return;
    addCount(tableOf(aggregate, fieldOf(list)), entry, 0, count);
    addCount(tableOf(aggregate, fieldOf(list)), OTHER, 0, -count);
  }

  for (const { field, month, isMonthly } of fieldsOf(aggregate, list)) {
    if (month === undefined || isMonthly || month >= dailyFrom) continue;
    const whole = tableOf(aggregate, fieldOf(list, month, true));
    for (const [entry, counts] of rowsOf(aggregate, field))
      counts.forEach((count, at) => at % 2 === 1 && addCount(whole, entry, 1, count));
    aggregate.tables.set(field, null);
  }
  for (const { field, month, isMonthly } of fieldsOf(aggregate, list)) {
    const table = aggregate.tables.get(field);
    if (month === undefined || !mayOverflow(table)) continue;
    const [entries, bytes] = isMonthly
      ? [LIMITS.monthListEntries, LIMITS.monthListBytes]
      : [LIMITS.dayListEntries, LIMITS.dayListBytes];
    // There are no more countries than that.
    capEachDay(
      list,
      table,
      list === 'countries' ? LIMITS.periodListEntries : entries,
      bytes * byteFactor,
      spill,
    );
    if (!isMonthly) capEarlierDays(list, table, LIMITS.earlierDaysListBytes * byteFactor, spill);
  }
  const allTime = aggregate.tables.get(fieldOf(list));
  if (mayOverflow(allTime))
    capEachDay(list, allTime, LIMITS.listEntries, LIMITS.listBytes * byteFactor, () => {});
}

/** Drops old hours, and caps the tables that have changed. A restore passes `anyBytes`, since a backup must come in whole. */
export function trim(aggregate: Aggregate, now: number, { anyBytes = false } = {}): void {
  aggregate.hours = keptHours(aggregate, now);

  const dailyFrom = firstDailyMonth(now);
  const isOld = (field: string): boolean => monthOfDailyList(field) < dailyFrom;
  // Most aggregates have nothing to trim, and a million of them may be merged in a row.
  const isLong = [...aggregate.tables.values()].some(mayOverflow);
  if (!isLong && ![...aggregate.fields.keys(), ...aggregate.tables.keys()].some(isOld)) return;
  const believedFrom = firstDailyMonth(believedTime(aggregate, now));
  for (const list of DATED_LISTS) trimList(aggregate, list, believedFrom, anyBytes ? Infinity : 1);
}
