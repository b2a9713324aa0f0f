// Rules in plain English, for people who have never seen one.
import { memo } from '../memo';
import { HOUR_MS, MINUTE_MS, zoneOffsetMs } from '../time';
import {
  WEEKDAYS,
  type ConditionName,
  type Conditions,
  type Device,
  type SplitPart,
  type Weekday,
} from './types';

export interface ConditionWords {
  name: ConditionName;
  /** A sentence without its full stop, which is true or false of a visit. */
  text: string;
}

/** `rule` is the zone of its times of day and weekdays. Dates are instants, shown in the `reader`'s. */
interface Zones {
  rule: string;
  reader: string;
}

type Wordings = { [Name in ConditionName]: (value: NonNullable<Conditions[Name]>, zones: Zones) => string };

const DEVICE_WORDS: Record<Device, string> = {
  ios: 'an iPhone or iPad',
  android: 'an Android device',
  windows: 'a Windows computer',
  macos: 'a Mac',
  linux: 'a Linux computer',
  mobile: 'any phone or tablet',
  desktop: 'any computer',
};

const WEEKDAY_WORDS: Record<Weekday, string> = {
  mon: 'Monday',
  tue: 'Tuesday',
  wed: 'Wednesday',
  thu: 'Thursday',
  fri: 'Friday',
  sat: 'Saturday',
  sun: 'Sunday',
};

// Made once: Intl's constructors are slow, and a long history has thousands of conditions.
const ANY_OF = new Intl.ListFormat('en-GB', { type: 'disjunction' });
const NAMES = {
  region: new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }),
  language: new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }),
};
const dateFormatsOf = memo(
  (timeZone) => ({
    day: new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone }),
    minute: new Intl.DateTimeFormat('en-GB', { timeStyle: 'short', timeZone }),
    second: new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium', timeZone }),
  }),
  10,
);

function anyOf(items: string[]): string {
  return ANY_OF.format(new Set(items));
}

/** A code that Intl does not know, or refuses, stands for itself. */
export function namesOf(type: 'region' | 'language', codes: string[]): string[] {
  return codes.map((code) => {
    try {
      return NAMES[type].of(code) ?? code;
    } catch {
      return code;
    }
  });
}

function zoneWords(zone: string): string {
  // The sign in a name such as Etc/GMT+5 is the opposite of what people expect.
  if (/^Etc\//i.test(zone)) {
    const hours = zoneOffsetMs(zone, 0) / HOUR_MS;
    return hours === 0 ? 'UTC' : `UTC${hours > 0 ? '+' : ''}${hours}`;
  }
  const city = /^(?:Africa|America|Asia|Atlantic|Europe|Pacific)\/(?:.*\/)?(.+)$/.exec(zone)?.[1];
  return zone.includes('/') ? `${(city ?? zone).replaceAll('_', ' ')} time` : zone;
}

export function dateWords(time: string, timeZone: string): string {
  const ms = Date.parse(time);
  if (Number.isNaN(ms)) return time;
  const { day, minute, second } = dateFormatsOf(timeZone);
  return `${day.format(ms)}, ${(ms % MINUTE_MS === 0 ? minute : second).format(ms)} (${zoneWords(timeZone)})`;
}

function weekdayWords(given: Weekday[]): string {
  const days = WEEKDAYS.filter((day) => given.includes(day));
  const names = days.map((day) => WEEKDAY_WORDS[day]);
  const isRun = days.length > 3 && WEEKDAYS.join().includes(days.join());
  return isRun ? `a day from ${names[0]} to ${names.at(-1)}` : anyOf(names);
}

const WORDINGS: Wordings = {
  after: (time, { reader }) => `It is ${dateWords(time, reader)} or later`,
  before: (time, { reader }) => `It is before ${dateWords(time, reader)}`,
  time({ from, to }, { rule }) {
    const end = to === '00:00' ? 'midnight' : to < from ? `${to} the next day` : to;
    return `The time is between ${from} and ${end} (${zoneWords(rule)})`;
  },
  weekday: (days, { rule }) => `It is ${weekdayWords(days)} (${zoneWords(rule)})`,
  device: (devices) =>
    `The device is ${[...new Set(devices)].map((device) => DEVICE_WORDS[device]).join(', or ')}`,
  language: (tags) => `The browser’s first language is ${anyOf(namesOf('language', tags))}`,
  country: (codes) => `The country is ${anyOf(namesOf('region', codes))}`,
  referrer: (domains) => `The link was clicked on ${anyOf(domains)} (subdomains too)`,
  header: ({ name, contains }) =>
    contains === ''
      ? `The browser sends a “${name}” header`
      : `The browser’s “${name}” header contains “${contains}”`,
  query: ({ name, equals }) =>
    equals === undefined
      ? `The short link is opened with “?${name}”, with any value or none`
      : `The short link is opened with “?${name}=${equals}”`,
};

/** A rule's conditions, always in the same order. Dates are shown in `readerZone`. */
export function describeConditions(when: Conditions = {}, readerZone = 'UTC'): ConditionWords[] {
  const zones = { rule: when.zone ?? 'UTC', reader: readerZone };
  const describe = <Name extends ConditionName>(name: Name): { name: Name; text: string }[] => {
    const value = when[name];
    return value === undefined ? [] : [{ name, text: WORDINGS[name](value, zones) }];
  };
  return (Object.keys(WORDINGS) as ConditionName[]).flatMap(describe);
}

/** Each part's share of a split, to a tenth of a percent. No share is rounded to nobody or to everybody. */
export function describeShares(parts: readonly Pick<SplitPart, 'weight'>[]): string[] {
  const total = parts.reduce((sum, { weight }) => sum + weight, 0);
  return parts.map(({ weight }) => {
    const tenths = weight > 0 ? (1000 * weight) / total : 0;
    if (tenths > 0 && tenths < 1) return '<0.1%';
    return tenths > 999 && tenths < 1000 ? '>99.9%' : `${Math.round(tenths) / 10}%`;
  });
}
