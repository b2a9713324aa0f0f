import type { Failure } from '../result';
import { DAY_MS, isoDate } from '../time';
import type { Statistics } from './schema';

/** The spans that the statistics page offers. The keys appear in its address. */
export const PERIODS = {
  '24h': { name: '24 hours', days: 2 },
  '7d': { name: '7 days', days: 7 },
  '30d': { name: '30 days', days: 30 },
  all: { name: 'All time', days: null },
} as const;
export type Period = keyof typeof PERIODS;

/** Statistics that were read for a period. */
export interface Reading {
  period: Period;
  statistics: Statistics;
}

export type Totals = Pick<Statistics, 'clicks' | 'uniqueVisitors' | 'botClicks'>;

export function periodOf(url: URL): Period {
  const asked = url.searchParams.get('period') ?? '';
  return Object.hasOwn(PERIODS, asked) ? (asked as Period) : '30d';
}

/** The first UTC day that a period touches, for `from`. All time has none. */
export function firstDay(period: Period, nowMs: number): string | undefined {
  const { days } = PERIODS[period];
  return days === null ? undefined : isoDate(nowMs - (days - 1) * DAY_MS);
}

/** The start of the server's current hour: a browser's clock may be wrong. */
export function currentHourMs({ clicksByHour, createdAt }: Statistics): number {
  return Date.parse(clicksByHour[0]?.hour ?? createdAt);
}

export function lastHours({ clicksByHour }: Statistics): Statistics['clicksByHour'] {
  return clicksByHour.slice(0, 24);
}

export function totalsOf({ period, statistics }: Reading): Totals {
  if (period !== '24h') return statistics;
  const sum = (figure: keyof Totals): number =>
    lastHours(statistics).reduce((all, hour) => all + hour[figure], 0);
  return {
    clicks: sum('clicks'),
    // An hour holds the visitors who were new that day, so hours add up.
    uniqueVisitors: sum('uniqueVisitors'),
    botClicks: sum('botClicks'),
  };
}

/** What the statistics page is drawn from. The token is the one that the visitor's own form sent. */
export interface StatisticsAnswer {
  reading?: Reading;
  token?: string;
  failure?: Failure;
}
