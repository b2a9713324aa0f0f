// What keeps a ledger small: a cap on each list, and months in place of old days.
import { LIMITS } from '$lib/domain/limits';
import { monthOf } from '$lib/domain/statistics/calendar';
import { DATED_LISTS, LIST_NAMES, OTHER, type DatedList } from '$lib/domain/statistics/stored';
import { dayNumber } from '$lib/domain/time';
import { addCount, fieldOf, fieldsOf, rowsOf, tableOf, type Ledger, type Table } from './ledger';

/** Beside the present one. That is 120 days at the least. */
const DAILY_MONTHS = 4;

/** The first month whose lists are still kept by day, wherever on earth it is now. */
export function firstDailyMonth(now: number): number {
  return monthOf(dayNumber(now) - 1) - DAILY_MONTHS;
}

/** Of each day's entries, the highest stay. Among equals the newer do, so one that keeps coming rises even in a flood. */
function cap(table: Table, max: number, onCut: (entry: string, count: number) => void): void {
  if (table.size <= max) return;
  const days = new Map<number, [entry: string, count: number][]>();
  for (const [entry, counts] of table) {
    for (let at = 0; entry !== OTHER && at < counts.length; at += 2) {
      const [day, row] = [counts[at] ?? 0, [entry, counts[at + 1] ?? 0] as [string, number]];
      if (!days.get(day)?.push(row)) days.set(day, [row]);
    }
  }
  for (const [day, rows] of days) {
    if (rows.length <= max) continue;
    for (const [entry, count] of rows.sort((one, other) => one[1] - other[1]).slice(0, -max)) {
      const rest = (table.get(entry) ?? []).filter((_, at, counts) => counts[at - (at % 2)] !== day);
      if (rest.length > 0) table.set(entry, rest);
      else table.delete(entry);
      addCount(table, OTHER, day, count);
      onCut(entry, count);
    }
  }
}

function trimList(ledger: Ledger, list: DatedList, dailyFrom: number): void {
  const isAllTime = (LIST_NAMES as readonly string[]).includes(list);
  // What a day has no room for still counts for all time. That table's `other` takes back what the day's has gained.
  function spill(entry: string, count: number): void {
    if (!isAllTime) return;
    addCount(tableOf(ledger, fieldOf(list)), entry, 0, count);
    addCount(tableOf(ledger, fieldOf(list)), OTHER, 0, -count);
  }

  for (const { field, month, isMonthly } of fieldsOf(ledger, list)) {
    if (month === undefined || isMonthly || month >= dailyFrom) continue;
    const whole = tableOf(ledger, fieldOf(list, month, true));
    for (const [entry, counts] of rowsOf(ledger, field))
      counts.forEach((count, at) => at % 2 === 1 && addCount(whole, entry, 1, count));
    ledger.tables.set(field, null);
  }
  for (const { field, month, isMonthly } of fieldsOf(ledger, list)) {
    const table = ledger.tables.get(field);
    // There are no more countries than that.
    const max =
      list === 'countries'
        ? LIMITS.periodListEntries
        : isMonthly
          ? LIMITS.monthListEntries
          : LIMITS.dayListEntries;
    if (table && month !== undefined) cap(table, max, spill);
  }
  const allTime = ledger.tables.get(fieldOf(list));
  if (allTime) cap(allTime, LIMITS.listEntries, () => {});
}

export function trim(ledger: Ledger, now: number): void {
  const dailyFrom = firstDailyMonth(now);
  const isOld = (field: string): boolean => parseInt(field.slice(1)) < dailyFrom;
  // Most ledgers have nothing to trim, and a million of them may be folded in a row.
  const isLong = [...ledger.tables.values()].some((table) => table && table.size > LIMITS.dayListEntries);
  if (isLong || [...ledger.fields.keys(), ...ledger.tables.keys()].some(isOld))
    for (const list of DATED_LISTS) trimList(ledger, list, dailyFrom);
}
