export const DEVICES = ['ios', 'android', 'windows', 'macos', 'linux', 'mobile', 'desktop'] as const;
export type Device = (typeof DEVICES)[number];

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof WEEKDAYS)[number];

/** All that are given must hold. A list holds if any of its items does. */
export interface Conditions {
  /** ISO times. `after` includes its instant, and `before` does not. */
  after?: string;
  before?: string;
  /** HH:MM. `from` is included and `to` is not. The window may pass midnight. */
  time?: { from: string; to: string };
  weekday?: Weekday[];
  /** The IANA zone of `time` and `weekday`, UTC by default. It is no condition itself. */
  zone?: string;
  device?: Device[];
  language?: string[];
  country?: string[];
  referrer?: string[];
  header?: { name: string; contains: string };
  query?: { name: string; equals?: string };
}

export type ConditionName = Exclude<keyof Conditions, 'zone'>;

export interface SplitPart {
  url: string;
  weight: number;
}

/** It has either `url` or `split`. Only a split may be without conditions. */
export interface Rule {
  when?: Conditions;
  url?: string;
  split?: SplitPart[];
}

/** What rules can ask about a visit. Each answer is worked out only if a rule asks for it. */
export interface Visitor {
  now: number;
  devices(): readonly Device[];
  /** The most preferred one, in lower case. */
  language(): string | null;
  country(): string | null;
  /** The referrer's host, in lower case. */
  referrer(): string | null;
  /** `name` is in lower case. */
  header(name: string): string | undefined;
  query(): URLSearchParams;
  /** From 0 up to 1: the visitor's place in a split. */
  draw(): number;
}

export interface Choice {
  url: string;
  /** The index of the rule that decided, or null for the link's own destination. */
  matchedRule: number | null;
}

/** Every place to which a link can lead. */
export function allDestinations(link: {
  url: string;
  rules: readonly Rule[];
  expiredUrl?: string | null;
}): string[] {
  const ofRules = link.rules.flatMap((rule) => rule.split?.map((part) => part.url) ?? rule.url ?? []);
  return [link.url, ...ofRules, ...(typeof link.expiredUrl === 'string' ? [link.expiredUrl] : [])];
}
