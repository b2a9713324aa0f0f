// Reads the statistics that format 1 wrote. They stay as they are, beside the aggregate in the same hash.
import { LIMITS } from '$lib/domain/limits';
import {
  addUp,
  byClicks,
  LIST_NAMES,
  NO_LISTS,
  OTHER,
  type DaySums,
  type HourSums,
  type ListEntry,
  type ListName,
  type StoredStatistics,
  type Totals,
} from '$lib/domain/statistics/stored';
import { DAY_MS, HOUR_MS, isoDate, isoTime } from '$lib/domain/time';
import { pairs } from '../redis/redis';
import type { Store } from '../store';

/** Marks a list's fields in the hash. */
const LIST_LETTERS: Record<ListName, string> = {
  referrers: 'r',
  countries: 'g',
  campaigns: 'm',
  destinations: 'u',
};
/** Only format 1 wrote this field. */
export const FORMAT_1_FIELD = 't';

type Field = string | null | undefined;

function numbers(field: Field): number[] {
  return field?.split(',').map(Number) ?? [];
}

function toTotals(clicks: Field, rest: Field): Totals {
  const [uniqueVisitors = 0, botClicks = 0, lastClickedAt] = numbers(rest);
  return { clicks: Number(clicks ?? 0), uniqueVisitors, botClicks, lastClickedAt: lastClickedAt || null };
}

function toDay([field, value]: [string, string]): DaySums {
  const [clicks = 0, uniqueVisitors = 0, botClicks = 0] = numbers(value);
  return { date: isoDate(Number(field.slice(1)) * DAY_MS), clicks, uniqueVisitors, botClicks };
}

function toHours(fields: Field[]): HourSums[] {
  return fields.filter(Boolean).map((field) => {
    const [clicks = 0, uniqueVisitors = 0, botClicks = 0, hour = 0] = numbers(field);
    return { hour: isoTime(hour * HOUR_MS), clicks, uniqueVisitors, botClicks };
  });
}

/** `leastTotal` is for a list that every click belongs in: what it lacks of that is "other" too. */
function toList(
  name: ListName,
  scores: [string, string][],
  fields: Map<string, string>,
  leastTotal: number,
): ListEntry[] {
  const letter = LIST_LETTERS[name];
  const first = [...fields].flatMap(([field, clicks]): [string, string][] =>
    field.startsWith(`f${letter}`) ? [[field.slice(2), clicks]] : [],
  );
  const scored = new Map<string, number>();
  let total = Number(fields.get(`o${letter}`) ?? 0);
  for (const [entry, score] of [...first, ...scores]) {
    total += Number(score);
    if (entry !== OTHER) scored.set(entry, (scored.get(entry) ?? 0) + Number(score));
  }
  const entries = [...scored]
    .map(([entry, score]) => ({ name: entry, clicks: score - Number(fields.get(`i${letter}${entry}`) ?? 0) }))
    .sort(byClicks)
    .slice(0, LIMITS.listEntries - 1);
  const other = entries.reduce((rest, { clicks }) => rest - clicks, Math.max(leastTotal, total));
  return other > 0 ? [...entries, { name: OTHER, clicks: other }].sort(byClicks) : entries;
}

/** `fields` is the whole hash, unless only the totals are wanted. */
export function format1Days(fields: Map<string, string>): StoredStatistics {
  const starting = (letter: string): [string, string][] =>
    [...fields].filter(([field]) => field.startsWith(letter));
  return {
    totals: toTotals(fields.get('c'), fields.get(FORMAT_1_FIELD)),
    days: starting('d').map(toDay),
    hours: toHours(starting('h').map(([, value]) => value)),
    lists: NO_LISTS,
  };
}

export async function readFormat1(
  { redis, keys }: Store,
  ref: string,
  fields: Map<string, string>,
): Promise<StoredStatistics> {
  const statistics = format1Days(fields);
  const { clicks } = addUp(statistics.days);
  const lists = LIST_NAMES.map(async (name) => {
    const scores = await redis.command<string[]>('ZRANGE', keys.part(name, ref), '0', '-1', 'WITHSCORES');
    return [
      name,
      toList(name, pairs(scores), fields, name === 'referrers' || name === 'countries' ? clicks : 0),
    ];
  });
  return { ...statistics, lists: Object.fromEntries(await Promise.all(lists)) as StoredStatistics['lists'] };
}
