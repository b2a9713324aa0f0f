import { LIMITS } from '../limits';
import { firstDayOf, monthOf } from './calendar';

/** The presets, each with the days before today that it reaches back. Their keys appear in addresses. */
export const PERIODS = {
  today: { name: 'Today', daysBack: 0 },
  '24h': { name: '2 days', daysBack: 1 },
  '7d': { name: '7 days', daysBack: 6 },
  '30d': { name: '30 days', daysBack: 29 },
  '90d': { name: '90 days', daysBack: 89 },
  '12m': { name: '12 months', daysBack: null },
  all: { name: 'All time', daysBack: LIMITS.periodDays - 1 },
} as const;

export type Period = keyof typeof PERIODS;

/** A preset, or a range of days of which either end may be left out. */
export interface Asked {
  period?: Period;
  from?: string;
  to?: string;
}

export function askedIn(fields: { get(name: string): unknown }): Asked {
  const [period, from, to] = ['period', 'from', 'to'].map(
    (name) => String(fields.get(name) ?? '') || undefined,
  );
  if (from ?? to) return { from, to };
  return { period: period && Object.hasOwn(PERIODS, period) ? (period as Period) : '30d' };
}

/** The first day of a preset that ends on the day `to`. */
export function firstDay(period: Period, to: number): number {
  const { daysBack } = PERIODS[period];
  return daysBack === null ? firstDayOf(monthOf(to) - 11) : Math.max(to - daysBack, 0);
}
