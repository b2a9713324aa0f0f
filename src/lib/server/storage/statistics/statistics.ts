// Reads what add-clicks.lua writes. docs/contributing.md describes the fields.
import { LIMITS } from '$lib/domain/limits';
import {
  addUp,
  HOURS_KEPT,
  lastHours,
  LIST_NAMES,
  OTHER,
  type DaySums,
  type HourSums,
  type ListEntry,
  type ListName,
  type StoredStatistics,
  type Totals,
} from '$lib/domain/statistics/stored';
import { DAY_MS, HOUR_MS, isoDate, isoTime } from '$lib/domain/time';
import { pairs, script } from '../redis/redis';
import type { Store } from '../store';
import readStatisticsSource from './read-statistics.lua?raw';

/** Marks a list in the script's arguments and its fields in the statistics. */
export const LIST_LETTERS: Record<ListName, string> = {
  referrers: 'r',
  countries: 'g',
  campaigns: 'm',
  destinations: 'u',
};

const READ_STATISTICS = script(readStatisticsSource);
const HOUR_FIELDS = Array.from({ length: HOURS_KEPT }, (_, slot) => `h${slot}`);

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

function byClicks(one: ListEntry, another: ListEntry): number {
  return another.clicks - one.clicks || (one.name < another.name ? -1 : 1);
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

export async function readStoredStatistics({ redis, keys }: Store, ref: string): Promise<StoredStatistics> {
  const scriptKeys = (['statistics', ...LIST_NAMES] as const).map(keys.of(ref));
  const [stored, ...scores] = (await redis.run<string[][]>(READ_STATISTICS, scriptKeys, [])).map((flat) =>
    pairs(flat),
  );
  const fields = new Map(stored);
  const days = [...fields]
    .filter(([field]) => field.startsWith('d'))
    .map(toDay)
    .sort((one, another) => (one.date < another.date ? 1 : -1));
  const { clicks } = addUp(days);
  const list = (name: ListName, leastTotal = 0): ListEntry[] =>
    toList(name, scores[LIST_NAMES.indexOf(name)] ?? [], fields, leastTotal);
  return {
    totals: toTotals(fields.get('c'), fields.get('t')),
    days,
    hours: toHours(HOUR_FIELDS.map((field) => fields.get(field))),
    lists: {
      referrers: list('referrers', clicks),
      countries: list('countries', clicks),
      campaigns: list('campaigns'),
      destinations: list('destinations'),
    },
  };
}

export async function readTotals({ redis, keys }: Store, ref: string): Promise<Totals> {
  const [clicks, rest] = await redis.command<Field[]>('HMGET', keys.part('statistics', ref), 'c', 't');
  return toTotals(clicks, rest);
}

/** The last 48 hours, newest first. */
export async function readHours({ redis, keys }: Store, ref: string, now: number): Promise<HourSums[]> {
  return lastHours(
    toHours(await redis.command<Field[]>('HMGET', keys.part('statistics', ref), ...HOUR_FIELDS)),
    now,
  );
}
