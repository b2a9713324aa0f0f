import { LIMITS } from '../limits';
import { failure, success, type Result } from '../result';

/** Final: a name added here would hide a stored link. New pages and files go under `/-/`. */
export const RESERVED_NAMES: ReadonlySet<string> = new Set([
  '-',
  '_app',
  '.well-known',
  '404',
  'admin',
  'all',
  'api',
  'custom',
  'favicon.ico',
  'healthz',
  'manifest.webmanifest',
  'mcp',
  'metrics',
  'openapi.json',
  'p',
  'preview',
  'readyz',
  'rest',
  'robots.txt',
  'service-worker.js',
  'sitemap.xml',
  'yourls-api.php',
]);

/** No 0, O, o, 1, l, I or i: codes get read off paper. */
export const CODE_ALPHABET = '23456789abcdefghjkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ';

const FORBIDDEN_CHARACTER = /[^\p{L}\p{M}\p{Nd}._-]|\p{Default_Ignorable_Code_Point}|^\p{M}/u;
/** SvelteKit takes a path with one of these endings for a request of its own. */
const FRAMEWORK_ENDING = /__(data\.json|route\.js)$/;
const TRAILING_NOISE = /[\s/.,;:!?)\]}>'"*’”»…。、，！？）\u200b]/;

/** The form in which codes are compared without case. */
export function foldCode(code: string): string {
  return code.toLowerCase().normalize('NFC');
}

export function isReserved(name: string): boolean {
  return RESERVED_NAMES.has(name.toLowerCase()) || FRAMEWORK_ENDING.test(name);
}

function aliasFault(alias: string): string | null {
  if (alias === '') return 'The alias is empty. Leave it out to get a random code.';
  if (alias.length > LIMITS.aliasLength && [...alias].length > LIMITS.aliasLength) {
    return `An alias can have at most ${LIMITS.aliasLength} characters.`;
  }
  const character = FORBIDDEN_CHARACTER.exec(alias)?.[0];
  if (character !== undefined) {
    const invisible = /[\p{C}\p{M}\p{Default_Ignorable_Code_Point}]/u.test(character);
    const name = /\s/.test(character) ? 'a space' : invisible ? 'an invisible character' : `“${character}”`;
    return `An alias cannot contain ${name}. Use letters, digits, hyphens, underscores and dots.`;
  }
  return alias.startsWith('.') || alias.endsWith('.') ? 'An alias cannot start or end with a dot.' : null;
}

/** Whether a link could have this code. Nothing else may become part of a key. */
export function isCode(text: string): boolean {
  return aliasFault(text) === null;
}

export function parseAlias(typed: string, field = 'customAlias'): Result<string> {
  const alias = typed.trim().normalize('NFC');
  if (isReserved(alias)) {
    return failure('reserved_alias', `“${alias.slice(-64)}” is reserved. Choose another alias.`, field);
  }
  const fault = aliasFault(alias);
  return fault === null ? success(alias) : failure('invalid_alias', fault, field);
}

/** The codes that a visitor may have meant, best first: exact, without what a sentence added, lower case. */
export function codeCandidates(requested: string): string[] {
  const exact = requested.normalize('NFC');
  let end = exact.length;
  while (end > 0 && TRAILING_NOISE.test(exact.charAt(end - 1))) end--;
  // No code ends in noise, so the trimmed form is the exact one whenever that can exist.
  const trimmed = exact.slice(0, end);
  if (!isCode(trimmed)) return [];
  const folded = foldCode(trimmed);
  return folded === trimmed ? [trimmed] : [trimmed, folded];
}

/** The first path segment, still encoded, if the path has the shape of a short link. */
export function soleSegment(path: string): string | null {
  let end = path.length;
  while (end > 1 && path.charCodeAt(end - 1) === 47) end--;
  const segment = path.slice(1, end);
  return segment === '' || segment.includes('/') ? null : segment;
}

/** What a path asks for as a short link, or null if it is a page's or cannot be decoded. */
export function requestedCode(path: string): string | null {
  const segment = soleSegment(path);
  if (segment === null) return null;
  try {
    const code = segment.includes('%') ? decodeURIComponent(segment) : segment;
    return isReserved(code) ? null : code;
  } catch {
    return null;
  }
}
