import type { HistoryEntry } from '$lib/domain/links/history';
import { BLANK_LINK, DEFAULT_OPTIONS, type Link } from '$lib/domain/links/link';
import type { Rule } from '$lib/domain/rules/types';
import type { LinkName } from '$lib/domain/urls/ref';

type Field = Exclude<keyof Link, keyof LinkName>;

/**
 * A link as Redis holds it is JSON with these names and no defaults, since memory is what Redis costs.
 * The id comes first and has a fixed length, so that a script can check it without parsing the record.
 */
const LETTERS: Record<Field, string> = {
  id: 'i',
  url: 'u',
  createdAt: 'c',
  tokenHash: 't',
  expiresAt: 'e',
  startsAt: 's',
  maxClicks: 'm',
  passwordHash: 'p',
  statsTokenHash: 'k',
  forcePreview: 'v',
  forwardQuery: 'q',
  redirectStatus: 'h',
  listed: 'l',
  locked: 'x',
  enabled: 'o',
  banned: 'b',
  title: 'n',
  tags: 'g',
  domain: 'd',
  updatedAt: 'a',
  wasPublic: 'w',
  hasHiddenPast: 'z',
  rules: 'r',
  forwardPath: 'f',
  workspace: 'y',
};
const FIELDS = new Map(Object.entries(LETTERS).map(([field, letter]) => [letter, field as Field]));
const DEFAULTS: Partial<Link> = DEFAULT_OPTIONS;

export function encodeLink(link: Link): string {
  const record: Record<string, unknown> = {};
  for (const [letter, field] of FIELDS) {
    const value = link[field];
    const isDefault = Array.isArray(value) ? value.length === 0 : value === DEFAULTS[field];
    if (!isDefault) record[letter] = value;
  }
  return JSON.stringify(record);
}

export function decodeLink({ ownDomain, code }: LinkName, text: string): Link {
  const record = JSON.parse(text) as Record<string, unknown>;
  const link: Record<keyof Link, unknown> = { ...BLANK_LINK, ownDomain, code };
  for (const letter in record) {
    const field = FIELDS.get(letter);
    if (field !== undefined) link[field] = record[letter];
  }
  return link as Link;
}

export function encodeHistoryEntry({ url, rules, forwardPath, replacedAt, wasPublic }: HistoryEntry): string {
  return JSON.stringify({ u: url, r: rules, f: forwardPath || undefined, a: replacedAt, w: wasPublic });
}

export function decodeHistoryEntry(text: string): HistoryEntry {
  const {
    u,
    r,
    f = false,
    a,
    w,
  } = JSON.parse(text) as { u: string; r: Rule[]; f?: true; a: number; w: boolean };
  return { url: u, rules: r, forwardPath: f, replacedAt: a, wasPublic: w };
}
