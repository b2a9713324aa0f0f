// Rules in plain words, for people who have never seen one.
import { ENGLISH, phrase, translator, type Translate } from '../languages/wording';
import { memo } from '../memo';
import { DAY_MS, HOUR_MS, MINUTE_MS, zoneOffsetMs } from '../time';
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

interface Telling {
  t: Translate;
  locale: string;
  /** The zone of the rule's times of day and weekdays, in words. */
  zone: string;
  /** An instant, in the reader's zone. */
  date(time: string): string;
}

type Wordings = {
  [Name in ConditionName]: (value: NonNullable<Conditions[Name]>, telling: Telling) => string;
};

const DEVICE_WORDS: Record<Device, string> = {
  ios: phrase('an iPhone or iPad'),
  android: phrase('an Android device'),
  windows: phrase('a Windows computer'),
  macos: phrase('a Mac'),
  linux: phrase('a Linux computer'),
  mobile: phrase('any phone or tablet'),
  desktop: phrase('any computer'),
};

const A_MONDAY_MS = Date.UTC(2024, 0, 1);

// Made once: Intl's constructors are slow, and a long history has thousands of conditions.
const formatsOf = memo(
  (locale) => ({
    anyOf: new Intl.ListFormat(locale, { type: 'disjunction' }),
    region: new Intl.DisplayNames(locale, { type: 'region', fallback: 'none' }),
    language: new Intl.DisplayNames(locale, { type: 'language', fallback: 'none' }),
    weekday: new Intl.DateTimeFormat(locale, { weekday: 'long', timeZone: 'UTC' }),
    percent: new Intl.NumberFormat(locale, { style: 'percent', maximumFractionDigits: 1 }),
  }),
  20,
);
const dateFormatsOf = memo((localeAndZone) => {
  const [locale, timeZone] = localeAndZone.split(' ');
  return {
    day: new Intl.DateTimeFormat(locale, { dateStyle: 'long', timeZone }),
    minute: new Intl.DateTimeFormat(locale, { timeStyle: 'short', timeZone }),
    second: new Intl.DateTimeFormat(locale, { timeStyle: 'medium', timeZone }),
  };
}, 20);

function anyOf(items: string[], locale: string): string {
  return formatsOf(locale).anyOf.format(new Set(items));
}

/** Names regions or languages. A code that Intl does not know is returned as it is. */
export function namesOf(type: 'region' | 'language', codes: string[], locale = ENGLISH.locale): string[] {
  return codes.map((code) => {
    try {
      return formatsOf(locale)[type].of(code) ?? code;
    } catch {
      return code;
    }
  });
}

function zoneWords(zone: string, t: Translate): string {
  // The sign in a name such as Etc/GMT+5 is the opposite of what people expect.
  if (/^Etc\//i.test(zone)) {
    const hours = zoneOffsetMs(zone, 0) / HOUR_MS;
    return hours === 0 ? 'UTC' : `UTC${hours > 0 ? '+' : ''}${hours}`;
  }
  const city = /^(?:Africa|America|Asia|Atlantic|Europe|Pacific)\/(?:.*\/)?(.+)$/.exec(zone)?.[1];
  return zone.includes('/') ? t('{city} time', { city: (city ?? zone).replaceAll('_', ' ') }) : zone;
}

export function dateWords(time: string, timeZone: string, wording = ENGLISH): string {
  const ms = Date.parse(time);
  if (Number.isNaN(ms)) return time;
  const t = translator(wording);
  const { day, minute, second } = dateFormatsOf(`${wording.locale} ${timeZone}`);
  const clock = ms % MINUTE_MS === 0 ? minute : second;
  return t('{day}, {time} ({zone})', {
    day: day.format(ms),
    time: clock.format(ms),
    zone: zoneWords(timeZone, t),
  });
}

function weekdayWords(given: Weekday[], { t, locale, zone }: Telling): string {
  const days = WEEKDAYS.filter((day) => given.includes(day));
  const names = days.map((day) =>
    formatsOf(locale).weekday.format(A_MONDAY_MS + WEEKDAYS.indexOf(day) * DAY_MS),
  );
  const isRun = days.length > 3 && WEEKDAYS.join().includes(days.join());
  return isRun
    ? t('It is a day from {first} to {last} ({zone})', {
        first: names[0] ?? '',
        last: names.at(-1) ?? '',
        zone,
      })
    : t('It is {weekdays} ({zone})', { weekdays: anyOf(names, locale), zone });
}

const WORDINGS: Wordings = {
  after: (time, { t, date }) => t('It is {date} or later', { date: date(time) }),
  before: (time, { t, date }) => t('It is before {date}', { date: date(time) }),
  time({ from, to }, { t, zone }) {
    if (to === '00:00') return t('The time is between {from} and midnight ({zone})', { from, zone });
    return to < from
      ? t('The time is between {from} and {to} the next day ({zone})', { from, to, zone })
      : t('The time is between {from} and {to} ({zone})', { from, to, zone });
  },
  weekday: weekdayWords,
  device(devices, { t }) {
    const [first = '', ...others] = [...new Set(devices)].map((device) => t(DEVICE_WORDS[device]));
    const either = others.reduce((one, other) => t('{one}, or {other}', { one, other }), first);
    return t('The device is {devices}', { devices: either });
  },
  language: (tags, { t, locale }) =>
    t('The browser’s first language is {languages}', {
      languages: anyOf(namesOf('language', tags, locale), locale),
    }),
  country: (codes, { t, locale }) =>
    t('The country is {countries}', { countries: anyOf(namesOf('region', codes, locale), locale) }),
  referrer: (domains, { t, locale }) =>
    t('The link was clicked on {domains} (subdomains too)', { domains: anyOf(domains, locale) }),
  header: ({ name, contains }, { t }) =>
    contains === ''
      ? t('The browser sends a “{name}” header', { name })
      : t('The browser’s “{name}” header contains “{text}”', { name, text: contains }),
  query: ({ name, equals }, { t }) =>
    equals === undefined
      ? t('The short link is opened with “{query}”, with any value or none', { query: `?${name}` })
      : t('The short link is opened with “{query}”', { query: `?${name}=${equals}` }),
};

/** A rule's conditions, always in the same order. Dates are shown in `readerZone`. */
export function describeConditions(
  when: Conditions = {},
  readerZone = 'UTC',
  wording = ENGLISH,
): ConditionWords[] {
  const t = translator(wording);
  const telling: Telling = {
    t,
    locale: wording.locale,
    zone: zoneWords(when.zone ?? 'UTC', t),
    date: (time) => dateWords(time, readerZone, wording),
  };
  const describe = <Name extends ConditionName>(name: Name): { name: Name; text: string }[] => {
    const value = when[name];
    return value === undefined ? [] : [{ name, text: WORDINGS[name](value, telling) }];
  };
  return (Object.keys(WORDINGS) as ConditionName[]).flatMap(describe);
}

/** Formats each part's share of a split, to a tenth of a percent. Rounding never gives 0% or 100%. */
export function describeShares(parts: readonly Pick<SplitPart, 'weight'>[], { locale } = ENGLISH): string[] {
  const percent = (tenths: number): string => formatsOf(locale).percent.format(tenths / 1000);
  const total = parts.reduce((sum, { weight }) => sum + weight, 0);
  return parts.map(({ weight }) => {
    const tenths = weight > 0 ? (1000 * weight) / total : 0;
    if (tenths > 0 && tenths < 1) return `<${percent(1)}`;
    return tenths > 999 && tenths < 1000 ? `>${percent(999)}` : percent(Math.round(tenths));
  });
}
