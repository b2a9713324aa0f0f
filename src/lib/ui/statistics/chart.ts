import type { Analytics } from '$lib/domain/statistics/analytics';
import { dateOfDay, dayIn } from '$lib/domain/statistics/calendar';

type Unit = 'hour' | 'day' | 'month';

interface Bar {
  /** What it is called on the axis, and in full. */
  short: string;
  full: string;
  clicks: number;
  /** Its time has not ended. */
  isFilling: boolean;
  /** The link's destination changed in it. */
  hasChange: boolean;
}

export interface Series {
  unit: Unit;
  /** Oldest first, with none left out. */
  bars: Bar[];
}

const MAX_DAY_BARS = 120;

const format = (options: Intl.DateTimeFormatOptions, timeZone = 'UTC'): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-GB', { ...options, timeZone });
const DAY = format({ day: 'numeric', month: 'short' });
const DATE = format({ day: 'numeric', month: 'short', year: 'numeric' });
const MONTH = format({ month: 'short', year: 'numeric' });

/** 6 Mar 2030 */
export function dateName(date: string): string {
  return DATE.format(Date.parse(date));
}

function hourBars({ zone, changes, to, today }: Analytics, hours: NonNullable<Analytics['hours']>): Bar[] {
  const [time, day] = [
    format({ hour: '2-digit', minute: '2-digit' }, zone),
    format({ day: 'numeric', month: 'short' }, zone),
  ];
  return hours.map(({ hour, clicks }, index) => ({
    short: time.format(Date.parse(hour)),
    full: `${day.format(Date.parse(hour))}, ${time.format(Date.parse(hour))}`,
    clicks,
    isFilling: to >= today && index === hours.length - 1,
    hasChange: changes.some((change) => change.slice(0, 13) === hour.slice(0, 13)),
  }));
}

/** An imported log brings days, and no hours. */
export function clicksWithoutHour({ hours, series }: Analytics): number {
  const sum = (rows: { clicks: number }[]): number => rows.reduce((total, { clicks }) => total + clicks, 0);
  return hours ? Math.max(0, sum(series) - sum(hours)) : 0;
}

/** A period's clicks, in the finest unit that it has and that keeps the bars readable. */
export function seriesOf(analytics: Analytics): Series {
  const { hours, series, zone, today, changes } = analytics;
  if (hours?.length && series.length <= 2 && clicksWithoutHour(analytics) === 0)
    return { unit: 'hour', bars: hourBars(analytics, hours) };

  const unit = series.length <= MAX_DAY_BARS ? 'day' : 'month';
  const changed = new Set(changes.map((time) => dateOfDay(dayIn(zone, Date.parse(time)))));
  const bars = new Map<string, Bar>();
  for (const { date, clicks } of series) {
    const key = unit === 'day' ? date : date.slice(0, 7);
    let bar = bars.get(key);
    if (bar === undefined) {
      const [short, full] = unit === 'day' ? [DAY, DATE] : [MONTH, MONTH];
      bar = {
        short: short.format(Date.parse(date)),
        full: full.format(Date.parse(date)),
        clicks: 0,
        isFilling: false,
        hasChange: false,
      };
      bars.set(key, bar);
    }
    bar.clicks += clicks;
    bar.isFilling ||= date === today;
    bar.hasChange ||= changed.has(date);
  }
  return { unit, bars: [...bars.values()] };
}

/** The top of the scale: round, at least `most`, and in four whole steps. */
export function scaleTop(most: number): number {
  const step = Math.max(1, most / 4);
  const power = 10 ** Math.floor(Math.log10(step));
  const steps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].map((factor) => factor * power).filter(Number.isInteger);
  return 4 * (steps.find((round) => round >= step) ?? 10 * power);
}
