// What all files of redirect rules are read into.
import type { SkippedRow } from '$lib/domain/transfer/import';
import type { OnBytes } from '../../text/text';
import { codeInShortUrl, quote } from '../values';

export const PATH = '{path}';
export const ORIGIN = /^https?:\/\/([^/?#]*)/i;

/** The addresses that a rule answers. */
export interface Match {
  /** As the file has it. */
  written: string;
  /** Empty unless the file names the old host. */
  origin: string;
  /** Null for a pattern that no short link can stand in for. Empty for the root. */
  code: string | null;
  /** Whether it answers every path under the code. */
  isSplat: boolean;
  /** How the destination refers to that path. */
  placeholder?: RegExp;
  /** Whether that path includes its first slash, so that the code itself gets none. */
  holdsSlash?: boolean;
}

export interface Rule {
  line: number;
  origin: string;
  code: string;
  isSplat: boolean;
  /** With PATH where the splat goes. */
  target: string;
  /** Whether the slash before a final PATH is left out for the code itself. */
  isSlashOptional: boolean;
  /** Empty if the file does not say. */
  status: string;
  forwardsQuery: boolean;
  note?: string;
}

export type ReadRules = (onBytes?: OnBytes) => AsyncIterable<(Rule | SkippedRow)[]>;

/** What a file says to do for a match. */
export interface Action extends Pick<Rule, 'line' | 'target' | 'status' | 'forwardsQuery' | 'note'> {
  /** What else must hold for the rule to apply. */
  condition?: string;
  /** Why it is no redirect, where its status does not tell. */
  noRedirect?: string;
  /** What the format's variables look like. A destination that still has one cannot be a link's. */
  variable?: RegExp;
}

export function hostIn(url: string): string {
  return ORIGIN.exec(url)?.[1]?.toLowerCase() ?? '';
}

/** The origin of a server with this name. Empty for a wildcard, or a name that no visitor would use. */
export function originOfName(name = ''): string {
  const isHost = /^(https?:\/\/)?([\p{L}\d-]+\.)+\p{L}[\p{L}\d-]*(:\d+)?$/iu.test(name);
  return !isHost ? '' : ORIGIN.test(name) ? name : `https://${name}`;
}

export function literalMatch(path: string, isSplat = false, written = path): Match {
  const code = path.includes('?')
    ? null
    : codeInShortUrl(`/${path.replace(/^\//, '').replaceAll('#', '%23')}`);
  return { written, origin: '', code, isSplat };
}

export function patternMatch(written: string): Match {
  return { written, origin: '', code: null, isSplat: false };
}

export const EVERY_PATH = literalMatch('/', true, '/*');

/** `/*`, `/**`, `/:name*`, `/:name+`, `/:name(.*)` or `/(.*)`, at the end of a source. */
const SPLAT = /\/(?:\*\*?|:(\w+)(?:[*+]|\(\.[*+]\))|(\(\.[*+]\)))\/?$/;

/** Reads a source as Netlify, Vercel and Firebase write it. */
export function globMatch(written: string, wildcards = /[*(:]/): Match {
  const path = written.replace(ORIGIN, '');
  const [splat, name, group] = SPLAT.exec(path) ?? [];
  const fixed = path.slice(0, path.length - (splat?.length ?? 0));
  if (wildcards.test(fixed)) return patternMatch(written);
  return {
    ...literalMatch(fixed, splat !== undefined, written),
    origin: ORIGIN.exec(written)?.[0] ?? '',
    placeholder: splat ? new RegExp(group ? '\\$1(?!\\d)' : `:${name ?? 'splat'}\\b[*+]?`, 'g') : undefined,
  };
}

/** A fixed path, and then its end or any rest. A dot that is not escaped is taken to mean a dot. */
const FIXED_REGEX =
  /^(?:\(\?[is]\))?\^(?:\/\??)?((?:\\[^a-z\d]|[^\\^$|?*+()[\]{}])*?)(?:(?:\/\?)?\$|(\/\.\*|\/\((?:\?P?<(\w+)>)?\.\*\)|(\(\/\.\*\)\?))\$?)$/i;
/** One letter in either case, such as `(?:é|É)`. */
const BOTH_CASES = /\(\?:(\P{ASCII})\|\1\)/giu;
const ANY_REGEX = /^(\^|\^?(\/\??)?(\.\*|\(\.\*\))\$?)$/;

export function regexMatch(written: string): Match {
  if (ANY_REGEX.test(written)) return { ...EVERY_PATH, written, placeholder: /\$1(?!\d)/g };
  const [, fixed, splat, name = '1', holdsSlash] =
    FIXED_REGEX.exec(written.replaceAll('\\/', '/').replace(BOTH_CASES, '$1')) ?? [];
  if (fixed === undefined) return patternMatch(written);
  const match = literalMatch(fixed.replace(/\\(.)/g, '$1'), splat !== undefined, written);
  if (!splat?.includes('(')) return match;
  const reference = `(\\$(${name}|1)\\b|\\$\\{${name}\\})`;
  // Where the group holds the slash, only a reference at the end of the path means the same as a link's forwarding.
  const placeholder = new RegExp(holdsSlash ? `(?<![/=])${reference}(?=$|[?#])` : reference, 'g');
  return { ...match, placeholder, holdsSlash: holdsSlash !== undefined };
}

/** The path that was asked for, for a destination that repeats it. */
export function requestedPath({ code, isSplat }: Match): string {
  const segments = (code ?? '').toWellFormed().split('/').filter(Boolean).map(encodeURIComponent);
  return `/${[...segments, ...(isSplat ? [PATH] : [])].join('/')}`;
}

export function skipRule(
  { line, code, target }: { line: number; code: string | null; target: string },
  reason: string,
  message: string,
): SkippedRow {
  return { line, reason, message, ...(code && { code }), ...(target && { url: target }) };
}

/** The rule, or the reason why no short link can stand in for it. */
export function toRule(match: Match, action: Action): Rule | SkippedRow {
  const { written, origin, code, isSplat, placeholder, holdsSlash = false } = match;
  const { line, status, forwardsQuery, note, condition, noRedirect } = action;
  const skip = (reason: string, fault: string): SkippedRow =>
    skipRule({ ...action, code }, reason, `${quote(written)} ${fault}`);
  if (written === '') return skipRule({ ...action, code }, 'broken_row', 'The rule has no source.');
  if (noRedirect || !/^(30[12378])?$/.test(status))
    return skip(
      'not_a_redirect',
      noRedirect ?? `has the status ${quote(status)}, which is not that of a redirect.`,
    );
  if (code === null && /^[^\\^(*]*\?[\w-]+(=|$)/.test(written))
    return skip('condition', 'redirects only with that query.');
  if (code === null)
    return skip('pattern', 'is a pattern. A short link has a fixed code, and at most a splat after it.');
  if (condition) return skip('condition', `redirects only under a condition: ${quote(condition)}.`);
  if (action.target === '') return skip('invalid_url', 'has no destination.');

  const target = placeholder
    ? action.target.replace(placeholder, holdsSlash ? `/${PATH}` : PATH)
    : action.target;
  const variable = action.variable?.exec(target.replaceAll(PATH, ''))?.[0];
  if (variable)
    return skip('pattern', `leads to an address with ${quote(variable)}, which a short link cannot fill in.`);
  return { line, origin, code, isSplat, target, isSlashOptional: holdsSlash, status, forwardsQuery, note };
}

/** A field of a rule that was parsed from JSON or TOML, if it is a text or a number. */
export function textIn(entry: unknown, name: string): string | undefined {
  const value: unknown = Reflect.get(Object(entry), name);
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : undefined;
}
