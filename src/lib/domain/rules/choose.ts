import { isWithinDomain } from '../urls/hosts/domain-name';
import { memo } from '../memo';
import { DAY_MS, MINUTE_MS, zoneOffsetMs } from '../time';
import {
  WEEKDAYS,
  type Choice,
  type ConditionName,
  type Conditions,
  type Rule,
  type SplitPart,
  type Visitor,
} from './types';

type Test = (visitor: Visitor) => boolean;
type TestMakers = { [Name in ConditionName]: (value: NonNullable<Conditions[Name]>, zone: string) => Test };

const DAY_MINUTES = DAY_MS / MINUTE_MS;
/** 1 January 1970 was a Thursday. */
const FIRST_WEEKDAY = 3;

/** For a zone, its clock as minutes since 1970. Intl is slow, so it is asked once a minute. */
const clockOf = memo((zone) => {
  let [minute, local] = [NaN, 0];
  return (now: number): number => {
    if (Math.floor(now / MINUTE_MS) !== minute) {
      minute = Math.floor(now / MINUTE_MS);
      local = minute + zoneOffsetMs(zone, now) / MINUTE_MS;
    }
    return local;
  };
}, 1000);

function minutesOf(time: string): number {
  return Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
}

const TESTS: TestMakers = {
  after(time) {
    const ms = Date.parse(time);
    return ({ now }) => now >= ms;
  },
  before(time) {
    const ms = Date.parse(time);
    return ({ now }) => now < ms;
  },
  time(window, zone) {
    const [from, to, clock] = [minutesOf(window.from), minutesOf(window.to), clockOf(zone)];
    return ({ now }) => {
      const minute = clock(now) % DAY_MINUTES;
      return from < to ? minute >= from && minute < to : minute >= from || minute < to;
    };
  },
  weekday(days, zone) {
    const [holds, clock] = [WEEKDAYS.map((day) => days.includes(day)), clockOf(zone)];
    return ({ now }) => holds[(Math.floor(clock(now) / DAY_MINUTES) + FIRST_WEEKDAY) % 7] === true;
  },
  device: (devices) => (visitor) => visitor.devices().some((device) => devices.includes(device)),
  language(given) {
    const tags = given.map((tag) => tag.toLowerCase());
    return (visitor) => {
      const own = visitor.language();
      return (
        own !== null && tags.some((tag) => own === tag || (own[tag.length] === '-' && own.startsWith(tag)))
      );
    };
  },
  country: (codes) => (visitor) => codes.includes(visitor.country() ?? ''),
  referrer: (domains) => (visitor) => {
    const host = visitor.referrer();
    return host !== null && domains.some((domain) => isWithinDomain(host, domain));
  },
  header(condition) {
    const [name, part] = [condition.name.toLowerCase(), condition.contains.toLowerCase()];
    return (visitor) => visitor.header(name)?.toLowerCase().includes(part) ?? false;
  },
  query:
    ({ name, equals }) =>
    (visitor) =>
      equals === undefined ? visitor.query().has(name) : visitor.query().getAll(name).includes(equals),
};

function testsOf({ when = {} }: Rule): { name: ConditionName; test: Test }[] {
  const make = <Name extends ConditionName>(name: Name): { name: Name; test: Test }[] => {
    const value = when[name];
    return value === undefined ? [] : [{ name, test: TESTS[name](value, when.zone ?? 'UTC') }];
  };
  return (Object.keys(TESTS) as ConditionName[]).flatMap(make);
}

/** A list of rules is never changed in place, so its tests are made once. */
const compiled = new WeakMap<readonly Rule[], Test[][]>();

function compile(rules: readonly Rule[]): Test[][] {
  let tests = compiled.get(rules);
  if (tests === undefined)
    compiled.set(rules, (tests = rules.map((rule) => testsOf(rule).map(({ test }) => test))));
  return tests;
}

function drawPart(parts: SplitPart[], draw: number): SplitPart | undefined {
  let place = draw * parts.reduce((sum, { weight }) => sum + weight, 0);
  return parts.find(({ weight }) => (place -= weight) < 0) ?? parts.at(-1);
}

function allHold(tests: Test[], visitor: Visitor): boolean {
  for (const test of tests) if (!test(visitor)) return false;
  return true;
}

/** Where a visitor is sent: by the first rule whose conditions all hold, or else to the link's own URL. */
export function chooseDestination(link: { url: string; rules: readonly Rule[] }, visitor: Visitor): Choice {
  const index = compile(link.rules).findIndex((tests) => allHold(tests, visitor));
  const rule = index < 0 ? undefined : link.rules[index];
  if (rule === undefined) return { url: link.url, matchedRule: null };
  const url = rule.split ? drawPart(rule.split, visitor.draw())?.url : rule.url;
  return { url: url ?? link.url, matchedRule: index };
}

/** Reports, for each rule, which of its conditions hold for this visitor. */
export function checkConditions(
  rules: readonly Rule[],
  visitor: Visitor,
): Partial<Record<ConditionName, boolean>>[] {
  return rules.map((rule) =>
    Object.fromEntries(testsOf(rule).map(({ name, test }) => [name, test(visitor)])),
  );
}
