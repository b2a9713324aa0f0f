// Tries unsaved rules on a visitor whom the owner makes up.
import { failure, success, type Result } from '$lib/domain/result';
import { fromWallClock, isTimeZone } from '$lib/domain/time';
import { checkConditions, chooseDestination } from '$lib/domain/rules/choose';
import { devicesOf, preferredLanguage } from '$lib/domain/rules/traits';
import type { Choice, Rule, Visitor } from '$lib/domain/rules/types';

/** Each is its own User-Agent: the name holds the word by which such a device is known. */
export const MADE_UP_DEVICES = ['iPhone', 'Android', 'Windows', 'Macintosh', 'Linux', 'Unknown'];

/** The try-out's controls. `time` is a datetime-local value, and `header` is `Name: value`. */
export type MadeUpVisitor = Record<
  'time' | 'device' | 'language' | 'country' | 'referrer' | 'header' | 'query',
  string
> & {
  /** From 0 to 99: the place in a split. */
  drawPercent: number;
};

export interface TryOut {
  url: string;
  rules: Rule[];
  choice: Choice;
  conditions: ReturnType<typeof checkConditions>;
}

function parseAddress(typed: string): URL | null {
  return URL.parse(/^https?:\/\//i.test(typed.trim()) ? typed : `https://${typed.trim()}`);
}

function toVisitor(madeUp: MadeUpVisitor, now: number): Visitor {
  const [name = '', ...value] = madeUp.header.split(':');
  const referrer = parseAddress(madeUp.referrer);
  const headers = new Map([
    ['user-agent', madeUp.device],
    ['accept-language', madeUp.language || undefined],
    ['referer', referrer?.href],
    [name.trim().toLowerCase(), value.join(':').trim()],
  ]);
  return {
    now,
    devices: () => devicesOf(headers.get('user-agent') ?? ''),
    language: () => preferredLanguage(headers.get('accept-language') ?? ''),
    country: () => madeUp.country.trim().toUpperCase() || null,
    referrer: () => parseAddress(headers.get('referer') ?? '')?.hostname ?? null,
    header: (wanted) => headers.get(wanted),
    query: () => new URLSearchParams(madeUp.query.trim()),
    draw: () => madeUp.drawPercent / 100,
  };
}

/** What a half-written rule needs before it can be tried. Saving checks much more. */
function lackOf({ when = {}, url, split }: Rule): string | undefined {
  const { after, before, time, zone, header, query } = when;
  if (!split && Object.keys(when).length === 0) return 'a condition';
  if ([after, before].some((date) => date !== undefined && Number.isNaN(Date.parse(date)))) return 'a date';
  if (time && (!time.from || !time.to || time.from === time.to)) return 'two different times of day';
  if (zone !== undefined && !isTimeZone(zone)) return 'a known time zone';
  if (header?.name === '' || query?.name === '') return 'a name for its header or query';
  if (Object.values(when).some((value) => Array.isArray(value) && value.length === 0)) {
    return 'a value for each condition';
  }
  if (split?.some(({ weight }) => !Number.isInteger(weight) || weight < 1)) return 'whole weights from 1 up';
  const urls = split?.map((part) => part.url) ?? [url ?? ''];
  return urls.every(parseAddress) ? undefined : 'a web address for each destination';
}

function withWholeUrls({ when, url = '', split }: Rule): Rule {
  const whole = (typed: string): string => parseAddress(typed)?.href ?? typed;
  if (!split) return { when, url: whole(url) };
  return { when, split: split.map((part) => ({ ...part, url: whole(part.url) })) };
}

export function tryOut(
  typed: { url: string; rules: Rule[] },
  madeUp: MadeUpVisitor,
  ownerZone: string,
): Result<TryOut> {
  for (const [index, rule] of typed.rules.entries()) {
    const lack = lackOf(rule);
    if (lack) return failure('invalid_input', `Rule ${index + 1} needs ${lack} before it can be tried.`);
  }
  const url = parseAddress(typed.url)?.href;
  if (url === undefined) return failure('invalid_input', 'Give the link a destination first.');
  const now = fromWallClock(madeUp.time, ownerZone);
  if (now === null) return failure('invalid_input', 'Enter the date and time of the visit.');

  const link = { url, rules: typed.rules.map(withWholeUrls) };
  const visitor = toVisitor(madeUp, now);
  const conditions = checkConditions(link.rules, visitor);
  return success({ ...link, conditions, choice: chooseDestination(link, visitor) });
}
