import { HOUR_MS, isoTime } from '../time';

/** How many hours a link keeps apart. Before those, it has days. */
export const HOURS_KEPT = 48;

/** What a click adds one entry to, at most. */
export const LIST_NAMES = ['referrers', 'countries', 'campaigns', 'destinations'] as const;
export type ListName = (typeof LIST_NAMES)[number];

/** The entry that stands for all that a list has no room for. */
export const OTHER = 'other';
export const NO_REFERRER = 'direct';
export const NO_COUNTRY = 'unknown';

export interface Sums {
  clicks: number;
  uniqueVisitors: number;
  botClicks: number;
}

const NO_SUMS: Readonly<Sums> = { clicks: 0, uniqueVisitors: 0, botClicks: 0 };

export interface Totals extends Sums {
  lastClickedAt: number | null;
}

/** `date` is YYYY-MM-DD in UTC. */
export type DaySums = Sums & { date: string };
/** `hour` is the ISO time of its start. Its unique visitors are those who had not come earlier that day. */
export type HourSums = Sums & { hour: string };

export interface ListEntry {
  name: string;
  clicks: number;
}

/** All that is known of a link's clicks. Days and hours run newest first, and lists from most to least. */
export interface StoredStatistics {
  totals: Totals;
  days: DaySums[];
  /** Only hours with clicks, and possibly old ones: see `lastHours`. */
  hours: HourSums[];
  lists: Record<ListName, ListEntry[]>;
}

/** Inclusive dates. */
export interface DateRange {
  from?: string;
  to?: string;
}

export function inRange(date: string, { from = date, to = date }: DateRange): boolean {
  return from <= date && date <= to;
}

export function addUp(rows: readonly Sums[]): Sums {
  const sum = (name: keyof Sums): number => rows.reduce((total, row) => total + row[name], 0);
  return { clicks: sum('clicks'), uniqueVisitors: sum('uniqueVisitors'), botClicks: sum('botClicks') };
}

/** The present hour and the 47 before it, with the empty ones at zero. */
export function lastHours(hours: readonly HourSums[], now: number): HourSums[] {
  const known = new Map(hours.map((row) => [row.hour, row]));
  return Array.from({ length: HOURS_KEPT }, (_, age) => {
    const hour = isoTime((Math.floor(now / HOUR_MS) - age) * HOUR_MS);
    return known.get(hour) ?? { hour, ...NO_SUMS };
  });
}
