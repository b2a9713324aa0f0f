// Reads what add-clicks.lua writes. docs/storage.md describes the fields.
import {
  HOURS_KEPT,
  isoDate,
  lastHours,
  LIST_NAMES,
  OTHER,
  sumCounts,
  type DayCounts,
  type Figures,
  type HourCounts,
  type ListEntry,
  type ListName,
  type Totals,
} from '$lib/domain/statistics/stored';
import { LIMITS } from '$lib/domain/limits';
import { DAY_MS, HOUR_MS, isoTime } from '$lib/domain/time';
import { script } from '../redis/redis';
import readFiguresSource from './read-statistics.lua?raw';
import type { Store } from '../store';
import { LIST_LETTERS } from '../visits/tally';

const READ_FIGURES = script(readFiguresSource);
const HOUR_FIELDS = Array.from({ length: HOURS_KEPT }, (_, slot) => `h${slot}`);

type Field = string | null | undefined;

function numbers(field: Field): number[] {
  return field?.split(',').map(Number) ?? [];
}

function pairs(flat: string[] = []): [string, string][] {
  return Array.from({ length: flat.length / 2 }, (_, index) => [
    flat[2 * index] ?? '',
    flat[2 * index + 1] ?? '',
  ]);
}

function toTotals(clicks: Field, rest: Field): Totals {
  const [uniqueVisitors = 0, botClicks = 0, lastClickedAt] = numbers(rest);
  return { clicks: Number(clicks ?? 0), uniqueVisitors, botClicks, lastClickedAt: lastClickedAt || null };
}

function toDay([field, value]: [string, string]): DayCounts {
  const [clicks = 0, uniqueVisitors = 0, botClicks = 0] = numbers(value);
  return { date: isoDate(Number(field.slice(1)) * DAY_MS), clicks, uniqueVisitors, botClicks };
}

function toHours(fields: Field[]): HourCounts[] {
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
  counts: Map<string, string>,
  leastTotal: number,
): ListEntry[] {
  const letter = LIST_LETTERS[name];
  const first = [...counts].flatMap(([field, clicks]): [string, string][] =>
    field.startsWith(`f${letter}`) ? [[field.slice(2), clicks]] : [],
  );
  const scored = new Map<string, number>();
  let total = Number(counts.get(`o${letter}`) ?? 0);
  for (const [entry, score] of [...first, ...scores]) {
    total += Number(score);
    if (entry !== OTHER) scored.set(entry, (scored.get(entry) ?? 0) + Number(score));
  }
  const entries = [...scored]
    .map(([entry, score]) => ({ name: entry, clicks: score - Number(counts.get(`i${letter}${entry}`) ?? 0) }))
    .sort(byClicks)
    .slice(0, LIMITS.listEntries - 1);
  const other = entries.reduce((rest, { clicks }) => rest - clicks, Math.max(leastTotal, total));
  return other > 0 ? [...entries, { name: OTHER, clicks: other }].sort(byClicks) : entries;
}

export async function readFigures({ redis, keys }: Store, code: string): Promise<Figures> {
  const scriptKeys = (['counts', ...LIST_NAMES] as const).map(keys.of(code));
  const [fields, ...scores] = (await redis.run<string[][]>(READ_FIGURES, scriptKeys, [])).map((flat) =>
    pairs(flat),
  );
  const counts = new Map(fields);
  const days = [...counts]
    .filter(([field]) => field.startsWith('d'))
    .map(toDay)
    .sort((one, another) => (one.date < another.date ? 1 : -1));
  const { clicks } = sumCounts(days);
  const list = (name: ListName, leastTotal = 0): ListEntry[] =>
    toList(name, scores[LIST_NAMES.indexOf(name)] ?? [], counts, leastTotal);
  return {
    totals: toTotals(counts.get('c'), counts.get('t')),
    days,
    hours: toHours(HOUR_FIELDS.map((field) => counts.get(field))),
    lists: {
      referrers: list('referrers', clicks),
      countries: list('countries', clicks),
      campaigns: list('campaigns'),
      destinations: list('destinations'),
    },
  };
}

export async function readTotals({ redis, keys }: Store, code: string): Promise<Totals> {
  const [clicks, rest] = await redis.command<Field[]>('HMGET', keys.part('counts', code), 'c', 't');
  return toTotals(clicks, rest);
}

/** The last 48 hours, newest first. */
export async function readHours({ redis, keys }: Store, code: string, now: number): Promise<HourCounts[]> {
  return lastHours(
    toHours(await redis.command<Field[]>('HMGET', keys.part('counts', code), ...HOUR_FIELDS)),
    now,
  );
}
