// Rules as the editor's controls hold them, and the way back. The server is the judge of what is valid.
import type { ConditionName, Conditions, Device, Rule, Weekday } from '$lib/domain/rules/types';
import { describeShares } from '$lib/domain/rules/words';
import { fromWallClock, isoTime } from '$lib/domain/time';
import { parseDomainName } from '$lib/domain/urls/hosts/domain-name';
import { toWallClock } from '../links/shown-fields';

/** In the order of the editor's menu. */
export const CONDITION_LABELS: Record<ConditionName, string> = {
  after: 'From a date',
  before: 'Until a date',
  time: 'Time of day',
  weekday: 'Weekday',
  device: 'Device',
  language: 'Language',
  country: 'Country',
  referrer: 'Referrer',
  header: 'Header',
  query: 'Query',
};
export const CONDITION_NAMES = Object.keys(CONDITION_LABELS) as ConditionName[];

/** A datetime-local value. `saved` keeps what that drops: the seconds, and which of two repeated hours is meant. */
interface InstantDraft {
  local: string;
  saved?: string;
}

export interface PartDraft {
  url: string;
  /** Null while its control is empty. */
  weight: number | null;
}

export interface RuleDraft {
  /** The conditions in use. The values of the others wait unused. */
  conditions: ConditionName[];
  after: InstantDraft;
  before: InstantDraft;
  /** A time control cannot hold 24:00. It shows 00:00, and `midnight` keeps the rule's own spelling. */
  time: { from: string; to: string; midnight: '00:00' | '24:00' };
  weekday: Weekday[];
  zone: string;
  device: Device[];
  /** This and the next two are lists, separated by commas or spaces. */
  language: string;
  country: string;
  referrer: string;
  header: { name: string; contains: string };
  query: { name: string; equals: string; anyValue: boolean };
  /** One part is a plain destination, and more are a split. */
  parts: PartDraft[];
}

/** Converts a rule for the editor. `ownerZone` is the zone in which the editor shows dates. */
export function toDraft({ when = {}, url = '', split }: Rule, ownerZone: string): RuleDraft {
  const { from, to } = when.time ?? { from: '09:00', to: '17:00' };
  const instant = (saved?: string): InstantDraft => ({ local: toWallClock(saved ?? null, ownerZone), saved });
  return {
    conditions: CONDITION_NAMES.filter((name) => when[name] !== undefined),
    after: instant(when.after),
    before: instant(when.before),
    time: { from, to: to === '24:00' ? '00:00' : to, midnight: to === '24:00' ? to : '00:00' },
    weekday: [...(when.weekday ?? [])],
    zone: when.zone ?? '',
    device: [...(when.device ?? [])],
    language: when.language?.join(', ') ?? '',
    country: when.country?.join(', ') ?? '',
    referrer: when.referrer?.join(', ') ?? '',
    header: { name: '', contains: '', ...when.header },
    query: {
      name: when.query?.name ?? '',
      equals: when.query?.equals ?? '',
      anyValue: when.query !== undefined && when.query.equals === undefined,
    },
    parts: split?.map((part) => ({ ...part })) ?? [{ url, weight: 1 }],
  };
}

function toInstant({ local, saved }: InstantDraft, ownerZone: string): string {
  if (saved !== undefined && toWallClock(saved, ownerZone) === local) return saved;
  return isoTime(fromWallClock(local, ownerZone)) ?? local;
}

export const toList = (typed: string): string[] => typed.split(/[\s,;]+/).filter(Boolean);

export function toRule(draft: RuleDraft, ownerZone: string): Rule {
  const { time, header, query } = draft;
  const values: Required<Omit<Conditions, 'zone'>> = {
    after: toInstant(draft.after, ownerZone),
    before: toInstant(draft.before, ownerZone),
    time: { from: time.from, to: time.to === '00:00' ? time.midnight : time.to },
    weekday: [...draft.weekday],
    device: [...draft.device],
    language: toList(draft.language),
    country: toList(draft.country.toUpperCase()),
    referrer: toList(draft.referrer).map((typed) => parseDomainName(typed) ?? typed),
    header: { name: header.name.trim(), contains: header.contains },
    query: { name: query.name, ...(!query.anyValue && { equals: query.equals }) },
  };
  const when: Conditions = Object.fromEntries(draft.conditions.map((name) => [name, values[name]]));
  if (draft.zone.trim()) when.zone = draft.zone.trim();
  const split = draft.parts.map(({ url, weight }) => ({ url: url.trim(), weight: weight ?? 0 }));
  return {
    ...(Object.keys(when).length > 0 && { when }),
    ...(split.length > 1 ? { split } : { url: split[0]?.url ?? '' }),
  };
}

export function readsClock(conditions: ConditionName[]): boolean {
  return conditions.includes('time') || conditions.includes('weekday');
}

/**
 * Replaces a draft's conditions. The first one that reads a clock adds the owner's zone, and removing the last one
 * drops it.
 */
export function withConditions(
  draft: RuleDraft,
  conditions: ConditionName[],
  ownerZone: string,
): Pick<RuleDraft, 'conditions' | 'zone'> {
  if (readsClock(conditions) === readsClock(draft.conditions)) return { conditions, zone: draft.zone };
  return { conditions, zone: readsClock(conditions) ? ownerZone : '' };
}

/** A part's share of the visitors, such as “33.3%”. */
export function shareOf(part: PartDraft, parts: PartDraft[]): string {
  const weights = parts.map(({ weight }) => ({ weight: Math.max(weight ?? 0, 0) }));
  return describeShares(weights)[parts.indexOf(part)] ?? '';
}

/** A refusal, tied to the draft itself and not to its position, so that it follows a rule that is moved. */
export interface RuleFault {
  owner: RuleDraft | PartDraft;
  /** `url` or `weight` of a part; `zone`, `device`, `time.from` and so on of a rule; empty for a whole rule. */
  control: string;
  message: string;
}

const FIRST_CONTROLS: Record<string, string> = {
  time: 'time.from',
  header: 'header.name',
  query: 'query.name',
};

/** The control that a field such as `rules[1].when.time.from` names. */
export function locateFault(drafts: RuleDraft[], field: string, message: string): RuleFault | undefined {
  const [, index, path = ''] = /^rules\[(\d+)\]\.?(.*)$/.exec(field) ?? [];
  const draft = drafts[Number(index)];
  if (draft === undefined) return undefined;
  const [, partIndex = 0, partControl] = /^(?:split\[(\d+)\]\.)?(url|weight)$/.exec(path) ?? [];
  const part = draft.parts[Number(partIndex)];
  if (part && partControl) return { owner: part, control: partControl, message };
  const [, control = ''] = /^when\.([\w.]+)/.exec(path) ?? [];
  return { owner: draft, control: FIRST_CONTROLS[control] ?? control, message };
}

export function messageAt(
  fault: RuleFault | undefined,
  owner: RuleFault['owner'],
  control: string,
): string | undefined {
  return fault?.owner === owner && fault.control === control ? fault.message : undefined;
}
