import { parseHost } from '$lib/domain/domains/domain';
import { refOf } from '$lib/domain/urls/ref';
import { isHarmfulScheme } from '$lib/domain/urls/destinations/typed-url';
import { isCode } from '$lib/domain/urls/code';
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';

/** Of the browser's entries and of the file alike. docs/storage.md describes both. */
export const SAVED_VERSION = 1;

/** What a browser remembers of a link that it owns. Times are ISO 8601. */
export interface SavedLink {
  code: string;
  /** The host of a domain with its own links. Left out for the main set. */
  ownDomain?: string;
  shortUrl: string;
  originalUrl: string;
  title: string | null;
  createdAt: string;
  expiresAt: string | null;
  manageToken: string;
  statsToken: string | null;
}

type Check = (text: string) => boolean;

const isWebUrl: Check = (text) => text.length <= LIMITS.urlLength && /^https?:\/\/\S+$/.test(text);
const isDestination: Check = (text) => {
  const scheme = /^([a-z][a-z\d+.-]*):./.exec(text)?.[1];
  if (scheme === undefined || scheme.startsWith('http')) return isWebUrl(text);
  return text.length <= LIMITS.urlLength && !isHarmfulScheme(scheme);
};
const isTime: Check = (text) =>
  /^\d{4}-\d\d-\d\d[T ].+(Z|[+-]\d\d:?\d\d)$/.test(text) && !isNaN(Date.parse(text));
const isToken: Check = (text) => /^[\x21-\x7e]{1,512}$/.test(text);

const FIELDS: Record<keyof SavedLink, { check: Check; expected: string; optional?: true }> = {
  code: { check: isCode, expected: 'a link’s code' },
  ownDomain: {
    check: (text) => parseHost(`http://${text}`) === text || parseHost(text) === text,
    expected: 'a host',
    optional: true,
  },
  shortUrl: { check: isWebUrl, expected: 'a web address' },
  originalUrl: { check: isDestination, expected: 'a web address' },
  title: { check: () => true, expected: 'text', optional: true },
  createdAt: { check: isTime, expected: 'a time such as 2030-01-31T09:00:00Z' },
  expiresAt: { check: isTime, expected: 'a time such as 2030-01-31T09:00:00Z', optional: true },
  manageToken: { check: isToken, expected: 'a token' },
  statsToken: { check: isToken, expected: 'a token', optional: true },
};

/** What a saved link is kept under: `menu`, or `//a.example/menu`. */
export function savedRef({ ownDomain, code }: SavedLink): string {
  return refOf({ ownDomain: ownDomain ?? null, code });
}

/** Takes a saved link's fields from any value, and drops the rest. Written without zod, to keep pages small. */
export function parseSavedLink(value: unknown): Result<SavedLink> {
  const given: Record<string, unknown> = { ...(typeof value === 'object' && value) };
  const link: Record<string, string | null> = {};
  for (const [name, { check, expected, optional }] of Object.entries(FIELDS)) {
    const field = given[name] ?? null;
    if (field === null && !optional) return failure('invalid_input', `“${name}” is missing.`, name);
    if (field !== null && !(typeof field === 'string' && check(field))) {
      return failure('invalid_input', `“${name}” is not ${expected}.`, name);
    }
    if (field !== null || name !== 'ownDomain') link[name] = field;
  }
  return success(link as unknown as SavedLink);
}
