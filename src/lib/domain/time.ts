export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
/** Later times have no four-digit year. */
export const LAST_INSTANT_MS = Date.parse('9999-12-31T23:59:59.999Z');

export function isoTime(ms: number): string;
export function isoTime(ms: number | null): string | null;
export function isoTime(ms: number | null): string | null {
  return ms === null ? null : new Date(ms).toISOString();
}

export function isTimeZone(zone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: zone });
    return true;
  } catch {
    return false;
  }
}

/** How far the clocks of an IANA zone are ahead of UTC at an instant. */
export function zoneOffsetMs(zone: string, ms: number): number {
  const name = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' }).format(ms);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(name) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS);
}

/** An instant as the clocks of a zone show it, with their offset: `2030-06-15T22:00:00-04:00`. */
export function zonedTime(zone: string, ms: number): string {
  const offsetMs = zoneOffsetMs(zone, ms);
  return `${isoTime(ms + offsetMs).slice(0, 19)}${offsetMs < 0 ? '-' : '+'}${isoTime(Math.abs(offsetMs)).slice(11, 16)}`;
}

/**
 * The instant at which the clocks of `zone` show `local`, the value of a datetime-local field.
 * A time that daylight saving repeats is its first occurrence, and one that it skips moves forward.
 */
export function fromWallClock(local: string, zone: string): number | null {
  if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/.test(local) || !isTimeZone(zone)) return null;
  const wall = Date.parse(`${local}Z`);
  if (Number.isNaN(wall) || !isoTime(wall).startsWith(local)) return null;
  const early = wall - zoneOffsetMs(zone, wall - DAY_MS);
  const late = wall - zoneOffsetMs(zone, wall + DAY_MS);
  return [early, late].find((ms) => ms + zoneOffsetMs(zone, ms) === wall) ?? early;
}

export function isoDate(ms: number): string {
  return isoTime(ms).slice(0, 10);
}

export function dayNumber(ms: number): number {
  return Math.floor(ms / DAY_MS);
}

const UNIT_SECONDS: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** Parses a span such as `90`, `30m`, `12h`, `7d` or `2w` into seconds. Returns null for other text. */
export function spanSeconds(text: string): number | null {
  const [, amount, unit = ''] = /^(\d+)([smhdw]?)$/.exec(text) ?? [];
  return amount ? Number(amount) * (UNIT_SECONDS[unit] ?? 1) : null;
}
