import { HOUR_MS, isoTime } from '../time';

/** How many hours a link keeps apart. Before those, it has days. */
export const HOURS_KEPT = 48;
/** An hour lies in up to three days, in the sums of several zones. A clock that was ahead leaves later hours too. */
export const MAX_HOUR_ROWS = 6 * HOURS_KEPT;
export const MAX_FORMER_WORKSPACES = 5;

/** What a click adds one entry to, at most. These are also kept for all time. */
export const LIST_NAMES = ['referrers', 'countries', 'campaigns', 'destinations'] as const;
export type ListName = (typeof LIST_NAMES)[number];

/** All lists that are kept by day. Only the sums of several links have `links`. The order is part of the stored format. */
export const DATED_LISTS = [...LIST_NAMES, 'types', 'systems', 'browsers', 'links'] as const;
export type DatedList = (typeof DATED_LISTS)[number];

/** The entry that stands for all that a list has no room for. */
export const OTHER = 'other';
/** Comes before a ref in the list of links, since a code may be `other` too. */
export const LINK_MARK = '/';
export const NO_REFERRER = 'direct';
export const NO_COUNTRY = 'unknown';

export interface Sums {
  clicks: number;
  uniqueVisitors: number;
  botClicks: number;
}

export interface Totals extends Sums {
  lastClickedAt: number | null;
}

/** `date` is YYYY-MM-DD. */
export type DaySums = Sums & { date: string; scans?: number };
/** `hour` is the ISO time of its start. Its unique visitors are those who had not come earlier that day. */
export type HourSums = Sums & { hour: string };

/** An hour in which a day begins is two of these. Without `date`, it belongs to its day in UTC. */
type StoredHour = HourSums & { date?: string };

export interface ListEntry {
  name: string;
  clicks: number;
}

/** What imports have brought of a link's clicks, so that another import brings only the rest. */
export interface ImportMark {
  clicks: number;
  /** Those of them that have a day. */
  dated: number;
  /** The time of the latest visit, and how many had that very time. */
  latestAt: number;
  atLatest: number;
}

/** A workspace that a link has left, and the link's days as that one's sum keeps them. */
export interface FormerWorkspace {
  id: string;
  days: DaySums[];
}

/** All that is known of a link's clicks. Days and hours run newest first, and lists from most to least. */
export interface StoredStatistics {
  totals: Totals;
  days: DaySums[];
  /** Only hours with clicks, and possibly old ones: see `lastHours`. */
  hours: StoredHour[];
  lists: Record<ListName, ListEntry[]>;
  /** The lists by day, or with a date of YYYY-MM by month. Without them, no click is in any such list. */
  dated?: { date: string; list: DatedList; entries: ListEntry[] }[];
  /** The last day with clicks that are in none of `dated`. */
  unlistedUntil?: string;
  imported?: ImportMark;
  former?: FormerWorkspace[];
}

export const NO_LISTS: StoredStatistics['lists'] = {
  referrers: [],
  countries: [],
  campaigns: [],
  destinations: [],
};

export function byClicks(one: ListEntry, another: ListEntry): number {
  return another.clicks - one.clicks || (one.name < another.name ? -1 : 1);
}

/** At most `max` entries from most to least, of which `other` takes what has no place. */
export function ranked(counts: ReadonlyMap<string, number>, max: number): ListEntry[] {
  const all = [...counts].map(([name, clicks]) => ({ name, clicks }));
  const named = all
    .filter(({ name, clicks }) => name !== OTHER && clicks > 0)
    .sort(byClicks)
    .slice(0, max - 1);
  const other = named.reduce(
    (rest, { clicks }) => rest - clicks,
    all.reduce((sum, { clicks }) => sum + clicks, 0),
  );
  return other > 0 ? [...named, { name: OTHER, clicks: other }].sort(byClicks) : named;
}

export function addTo<Key>(counts: Map<Key, number>, key: Key, count: number): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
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
  return Array.from({ length: HOURS_KEPT }, (_, age) => {
    const hour = isoTime((Math.floor(now / HOUR_MS) - age) * HOUR_MS);
    return { hour, ...addUp(hours.filter((row) => row.hour === hour)) };
  });
}
