// Days and months as numbers, counted from 1970. A day belongs to the zone in which its clicks were filed.
import { memo } from '../memo';
import { DAY_MS, dayNumber, isoDate, zoneOffsetMs } from '../time';

/** Zones lie at most 26 hours apart, and so their dates this many days. */
export const ZONE_DAYS = 2;

export function dayIn(zone: string, ms: number): number {
  return dayNumber(zone === 'UTC' ? ms : ms + zoneOffsetMs(zone, ms));
}

export function dayOfDate(date: string): number {
  return dayNumber(Date.parse(date));
}

export function dateOfDay(day: number): string {
  return isoDate(day * DAY_MS);
}

/** Merges and imports ask about the same few days millions of times. */
const REMEMBERED = 5000;

export const monthOf = memo((day: number): number => {
  const date = new Date(day * DAY_MS);
  return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
}, REMEMBERED);

export const firstDayOf = memo((month: number): number => dayNumber(Date.UTC(1970, month)), REMEMBERED);

/** Both ends are included. */
export interface Days {
  from: number;
  to: number;
}

/** As `dayIn`, for millions of times. Intl is slow, so it is asked about a time only on a day when the clocks change. */
export function dayFinder(zone: string): (ms: number) => number {
  const offsets = new Map<number, number>();
  function offsetAt(day: number): number {
    if (!offsets.has(day)) offsets.set(day, zoneOffsetMs(zone, day * DAY_MS));
    return offsets.get(day) ?? 0;
  }
  return (ms) => {
    const offset = offsetAt(dayNumber(ms));
    return offset === offsetAt(dayNumber(ms) + 1) ? dayNumber(ms + offset) : dayIn(zone, ms);
  };
}
