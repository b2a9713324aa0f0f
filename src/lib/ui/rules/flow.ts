// A link's rules as the steps of a drawing: what each asks, where it leads, and how one visitor fares.
import { ENGLISH } from '$lib/domain/languages/wording';
import { isWithinDomain } from '$lib/domain/urls/hosts/domain-name';
import type { ConditionName, Conditions, Rule } from '$lib/domain/rules/types';
import { describeConditions, describeShares } from '$lib/domain/rules/words';

/** How one visitor fares, as a peek tells it. */
export interface Outcome {
  conditions: Partial<Record<ConditionName, boolean>>[];
  matchedRule: number | null;
  /** It may have the visitor's query added. */
  destination: string | null;
}

export interface Step {
  /** `holds` is null without a visitor. `time` is the instant that the text names, if any. */
  conditions: { text: string; holds: boolean | null; time?: string }[];
  /** `share` is null outside a split. */
  targets: { url: string; share: string | null; landed: boolean }[];
  /** The index of an earlier rule that takes every visitor whom this step would. */
  coveredBy: number | null;
  /** Null without a visitor. A step is `unasked` when an earlier one was taken. */
  state: 'passed' | 'taken' | 'unasked' | null;
}

type Covers = {
  [Name in ConditionName]: (
    wide: NonNullable<Conditions[Name]>,
    narrow: NonNullable<Conditions[Name]>,
    sameZone: boolean,
  ) => boolean;
};

const DEVICE_KINDS: Record<string, string> = {
  ios: 'mobile',
  android: 'mobile',
  windows: 'desktop',
  macos: 'desktop',
  linux: 'desktop',
};

/** A window as spans that do not pass midnight. */
function spansOf({ from, to }: { from: string; to: string }): { from: string; to: string }[] {
  if (from < to) return [{ from, to }];
  return [{ from, to: '24:00' }, ...(to === '00:00' ? [] : [{ from: '00:00', to }])];
}

function eachWithin<Item>(
  wide: Item[],
  narrow: Item[],
  within: (item: Item, outer: Item) => boolean,
): boolean {
  return narrow.every((item) => wide.some((outer) => within(item, outer)));
}

/** Whether `wide` holds whenever `narrow` does. In doubt they say no, so no live rule is ever called dead. */
const COVERS: Covers = {
  after: (wide, narrow) => Date.parse(wide) <= Date.parse(narrow),
  before: (wide, narrow) => Date.parse(wide) >= Date.parse(narrow),
  time: (wide, narrow, sameZone) =>
    sameZone &&
    eachWithin(
      spansOf(wide),
      spansOf(narrow),
      (span, outer) => span.from >= outer.from && span.to <= outer.to,
    ),
  weekday: (wide, narrow, sameZone) => sameZone && narrow.every((day) => wide.includes(day)),
  device: (wide, narrow) =>
    eachWithin(wide, narrow, (own, outer) => own === outer || DEVICE_KINDS[own] === outer),
  language: (wide, narrow) =>
    eachWithin(wide, narrow, (tag, outer) => `${tag}-`.toLowerCase().startsWith(`${outer}-`.toLowerCase())),
  country: (wide, narrow) => narrow.every((code) => wide.includes(code)),
  referrer: (wide, narrow) => eachWithin(wide, narrow, isWithinDomain),
  header: (wide, narrow) =>
    wide.name.toLowerCase() === narrow.name.toLowerCase() &&
    narrow.contains.toLowerCase().includes(wide.contains.toLowerCase()),
  query: (wide, narrow) => wide.name === narrow.name && (wide.equals ?? narrow.equals) === narrow.equals,
};

function covers(wide: Conditions = {}, narrow: Conditions = {}): boolean {
  const sameZone = (wide.zone ?? 'UTC') === (narrow.zone ?? 'UTC');
  const isCovered = <Name extends ConditionName>(name: Name): boolean => {
    const outer = wide[name];
    const inner = narrow[name];
    return outer === undefined || (inner !== undefined && COVERS[name](outer, inner, sameZone));
  };
  return (Object.keys(COVERS) as ConditionName[]).every(isCovered);
}

/** Which of `urls` became `destination`. A forwarded query goes after a URL's own, and before its fragment. */
function landedIndex(urls: string[], destination: string | null): number {
  if (urls.length === 1) return 0;
  if (destination === null) return -1;
  const lengths = urls.map((url) => {
    const [, start = '', fragment = ''] = /^([^#]*)(.*)$/s.exec(url) ?? [];
    const fits = destination.startsWith(start) && /^[^#]*(.*)$/s.exec(destination)?.[1] === fragment;
    return fits ? start.length : 0;
  });
  const longest = Math.max(...lengths);
  return longest > 0 ? lengths.indexOf(longest) : -1;
}

/** Builds one step for each rule, and a last one for the link's own URL. */
export function flowOf(
  link: { url: string; rules: readonly Rule[] },
  outcome: Outcome | null,
  readerZone = 'UTC',
  wording = ENGLISH,
): Step[] {
  const all: Rule[] = [...link.rules, { url: link.url }];
  const taken = outcome && (outcome.matchedRule ?? link.rules.length);
  return all.map(({ when, url = '', split }, index) => {
    const urls = split?.map((part) => part.url) ?? [url];
    const shares = describeShares(split ?? [], wording);
    const landed = outcome && index === taken ? landedIndex(urls, outcome.destination) : -1;
    const coveredBy = all.slice(0, index).findIndex((earlier) => covers(earlier.when, when));
    return {
      conditions: describeConditions(when, readerZone, wording).map(({ name, text }) => ({
        text,
        holds: outcome?.conditions[index]?.[name] ?? null,
        time: name === 'after' || name === 'before' ? when?.[name] : undefined,
      })),
      targets: urls.map((url, part) => ({ url, share: shares[part] ?? null, landed: part === landed })),
      coveredBy: coveredBy < 0 ? null : coveredBy,
      state: taken === null ? null : index < taken ? 'passed' : index === taken ? 'taken' : 'unasked',
    };
  });
}
