// MySQL writes a TIMESTAMP column in the zone of its session, which a dump may name at its start.
import { MINUTE_MS } from '$lib/domain/time';

const SET_ZONE =
  /(?:^|;)[ \t]*(?:\/\*M?!\d* *)?set +(?:session +|@@(?:session\.)?)?time_zone *= *['"]([^'"\r\n]{1,64})['"]/im;
const OFFSET = /([+-])(\d\d?):(\d\d)/;
const TIME = /^[1-9]\d{3}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?$/;

function offsetMs(text: string): number {
  const [, sign, hours = 0, minutes = 0] = OFFSET.exec(text) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
}

/** The function that gives a zone's offset at a moment. Null for a name that is no zone, such as SYSTEM. */
function offsetsOf(zone: string): ((at: number) => number) | null {
  if (OFFSET.test(zone) || /^utc$/i.test(zone)) return () => offsetMs(zone);
  try {
    const format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' });
    return (at) => offsetMs(format.format(at));
  } catch {
    return null;
  }
}

/** Gives the function that rewrites one of the dump's timestamps in UTC, and notes what it will do. */
export function readDumpZone(opening: string, notes: string[]): (time: string) => string {
  const zone = SET_ZONE.exec(opening)?.[1];
  const offsetAt = zone === undefined ? null : offsetsOf(zone);
  if (!offsetAt)
    notes.push(
      "The dump names no known time zone, so its times were read as UTC. If the database had another, put a line such as SET time_zone = '+02:00'; at the top of the dump.",
    );
  if (!offsetAt || /^([+-]00?:00|utc)$/i.test(zone ?? '')) return (time) => time;
  notes.push(
    `The links’ dates were read in the dump’s time zone, ${zone}. YOURLS keeps its click log in UTC.`,
  );
  return (time) => {
    const local = TIME.test(time) ? Date.parse(`${time.replace(' ', 'T')}Z`) : NaN;
    return Number.isNaN(local) ? time : new Date(local - offsetAt(local - offsetAt(local))).toISOString();
  };
}
