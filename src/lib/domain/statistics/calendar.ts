// Days and months as numbers, counted from 1970. A day belongs to the zone in which its clicks were filed.
import { DAY_MS, dayNumber, isoDate, zoneOffsetMs } from '../time';

export function dayIn(zone: string, ms: number): number {
  return dayNumber(zone === 'UTC' ? ms : ms + zoneOffsetMs(zone, ms));
}

export function dayOfDate(date: string): number {
  return dayNumber(Date.parse(date));
}

export function dateOfDay(day: number): string {
  return isoDate(day * DAY_MS);
}

export function monthOf(day: number): number {
  const date = new Date(day * DAY_MS);
  return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
}

export function firstDayOf(month: number): number {
  return dayNumber(Date.UTC(1970, month));
}

/** Both ends are included. */
export interface Days {
  from: number;
  to: number;
}
