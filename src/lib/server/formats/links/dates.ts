import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '$lib/domain/time';

/** A date such as 01/02/2024 has two readings. Each is null where it gives no date. */
export interface TwoReadings {
  dayFirst: number | null;
  monthFirst: number | null;
}

const ISO = /^\d{4}-\d\d-(0[1-9]|1\d|2[0-8])T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const CLOCK =
  /(?:t|\b)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?\s?m\b\.?)?\s*(z|utc|gmt|[a-z]{3,4}(?=\s|$))?\s*(?:([+-])(\d{1,2}):?(\d\d)?)?/;
const ZONE_HOURS = new Map(
  Object.entries({
    z: 0,
    utc: 0,
    gmt: 0,
    uhr: 0,
    cet: 1,
    cest: 2,
    est: -5,
    edt: -4,
    cdt: -5,
    mst: -7,
    mdt: -6,
    pst: -8,
    pdt: -7,
  }),
);
/** How the months start in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^f[eé][bv]/,
  /^(mar|mär|mrz|maa|mrt)/,
  /^(apr|avr|abr)/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^se[pt]/,
  /^(o[ckt]t|out)/,
  /^nov/,
  /^(d[eé][cz]|dic)/,
];
/** Spreadsheets count days from 1899-12-30. */
const SERIAL_OF_1970 = 25_569;
const YEAR_10000_MS = Date.UTC(10_000, 0);

/** Milliseconds since 1970, or null for what is no date. A time without a zone is in UTC. */
export function readDate(written: string): number | TwoReadings | null {
  if (written.length > 80) return null;
  if (ISO.test(written)) return Date.parse(written) || null;
  const text = written.normalize('NFKC');
  const basic = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)(Z|[+-]\d+)?)?$/.exec(text);
  if (basic) {
    const [, year, month, day, hour = '0', minute = '00', second = '00', zone = ''] = basic;
    return readDate(`${year}-${month}-${day} ${hour}:${minute}:${second}${zone}`);
  }
  if (/^\d+([.,]\d+)?$/.test(text)) return fromNumber(Number(text.replace(',', '.')));

  const lower = text.toLowerCase().replace(/\(.*\)|\[.*\]/, '');
  const clock = CLOCK.exec(lower);
  const timeMs = clock ? timeOfDayMs(clock) : 0;
  if (timeMs === null) return null;
  const date = clock ? lower.replace(clock[0], ' ') : lower;
  const [first, second, third, extra] = date.match(/\d+/g) ?? [];
  if (first === undefined || second === undefined || extra !== undefined) return null;
  const at = (year: string, month: string | number, day: string): number | null => {
    const ms = startOfDay(year, Number(month), Number(day));
    return ms === null ? null : ms + timeMs;
  };

  if (third === undefined) {
    const months = (date.match(/\p{L}+/gu) ?? []).map(
      (word) => MONTHS.findIndex((name) => name.test(word)) + 1,
    );
    const month = months.findLast((number) => number > 0) ?? 0;
    return first.length === 4 ? at(first, month, second) : at(second, month, first);
  }
  if (first.length === 4) return at(first, second, third);
  return { dayFirst: at(third, second, first), monthFirst: at(third, first, second) };
}

/** A spreadsheet's day number, or Unix time in seconds or milliseconds. */
function fromNumber(number: number): number | null {
  if (number > SERIAL_OF_1970 && number < 100_000)
    return Math.round(((number - SERIAL_OF_1970) * DAY_MS) / SECOND_MS) * SECOND_MS;
  const ms = Math.round(number < 1e11 ? number * SECOND_MS : number);
  return number >= 1e8 && ms < YEAR_10000_MS ? ms : null;
}

function timeOfDayMs(clock: RegExpExecArray): number | null {
  const [, hour, minute, second = 0, fraction = 0, half, zone = 'z', sign, zoneHour = 0, zoneMinute = 0] =
    clock;
  const namedHours = ZONE_HOURS.get(zone);
  if (namedHours === undefined || Number(hour) > 24 || Number(minute) > 59 || Number(second) > 60)
    return null;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const offsetMs = (sign === '-' ? -1 : 1) * (Number(zoneHour) * HOUR_MS + Number(zoneMinute) * MINUTE_MS);
  const secondsMs = Math.round(Number(`${second}.${fraction}`) * SECOND_MS);
  return (hours - namedHours) * HOUR_MS + Number(minute) * MINUTE_MS + secondsMs - offsetMs;
}

function startOfDay(yearText: string, month: number, day: number): number | null {
  const year =
    yearText.length === 2 ? Number(yearText) + (Number(yearText) < 70 ? 2000 : 1900) : Number(yearText);
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= 1970 && year <= 9999 ? date.getTime() : null;
}
