import { currentHourMs, lastHours, PERIODS, type Reading } from '$lib/domain/statistics/periods';
import { DAY_MS, dayNumber } from '$lib/domain/time';

export type Unit = 'hour' | 'day' | 'week' | 'month' | 'year';

interface Bar {
  startMs: number;
  clicks: number;
}

export interface Series {
  unit: Unit;
  /** Oldest first, with none left out. */
  bars: Bar[];
}

/** A new link's whole life is still drawn as a week, not as one wide bar. */
const MIN_DAYS = 7;

const UNITS = {
  day: { maxDays: 60, start: (day: Date) => day.getTime() },
  week: { maxDays: 365, start: (day: Date) => day.getTime() - ((day.getUTCDay() + 6) % 7) * DAY_MS },
  month: { maxDays: 5 * 365, start: (day: Date) => Date.UTC(day.getUTCFullYear(), day.getUTCMonth()) },
  year: { maxDays: Infinity, start: (day: Date) => Date.UTC(day.getUTCFullYear(), 0) },
};

/** A period's clicks, in the finest unit that keeps the bars readable. Weeks start on Monday. */
export function seriesOf({ period, statistics }: Reading): Series {
  if (period === '24h') {
    const bars = lastHours(statistics).map(({ hour, clicks }) => ({ startMs: Date.parse(hour), clicks }));
    return { unit: 'hour', bars: bars.reverse() };
  }

  const clicksOn = new Map(
    statistics.clicksByDay.map((day) => [dayNumber(Date.parse(day.date)), day.clicks]),
  );
  const today = dayNumber(currentHourMs(statistics));
  const oldest = Math.min(dayNumber(Date.parse(statistics.createdAt)), ...clicksOn.keys());
  const days = PERIODS[period].days ?? Math.max(MIN_DAYS, today - oldest + 1);
  const unit = (['day', 'week', 'month'] as const).find((name) => days <= UNITS[name].maxDays) ?? 'year';

  const sums = new Map<number, number>();
  for (let day = today - days + 1; day <= today; day++) {
    const startMs = UNITS[unit].start(new Date(day * DAY_MS));
    sums.set(startMs, (sums.get(startMs) ?? 0) + (clicksOn.get(day) ?? 0));
  }
  return { unit, bars: [...sums].map(([startMs, clicks]) => ({ startMs, clicks })) };
}

/** The top of the scale: round, at least `most`, and in four whole steps. */
export function scaleTop(most: number): number {
  const step = Math.max(1, most / 4);
  const power = 10 ** Math.floor(Math.log10(step));
  const steps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].map((factor) => factor * power).filter(Number.isInteger);
  return 4 * (steps.find((round) => round >= step) ?? 10 * power);
}

const utc = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-GB', { ...options, timeZone: 'UTC' });
const TIME = utc({ hour: '2-digit', minute: '2-digit' });
const DAY = utc({ day: 'numeric', month: 'short' });
const DATE = utc({ day: 'numeric', month: 'short', year: 'numeric' });
const MONTH = utc({ month: 'short', year: 'numeric' });
const YEAR = utc({ year: 'numeric' });

/** What a bar is called on the axis, and in full. */
export function namesOf(unit: Unit, startMs: number): { short: string; full: string } {
  if (unit === 'hour') {
    return { short: TIME.format(startMs), full: `${DAY.format(startMs)}, ${TIME.format(startMs)} UTC` };
  }
  if (unit === 'day' || unit === 'week') {
    return {
      short: DAY.format(startMs),
      full: `${unit === 'week' ? 'Week of ' : ''}${DATE.format(startMs)}`,
    };
  }
  const name = (unit === 'month' ? MONTH : YEAR).format(startMs);
  return { short: name, full: name };
}
