import { LIMITS } from '../limits';
import { decodePath, isCode } from './code';

/** One way to read a short link's path. Each is looked up as it is spelt, and then in any case. */
export interface Candidate {
  code: string;
  /** What follows the code, still encoded. With one, only a link that forwards its path is meant. */
  rest: string;
  /** A query that came after an ampersand, where a question mark belongs. */
  query: string;
}

const TRAILING_NOISE = /[\s/>*…\p{Terminal_Punctuation}\p{Quotation_Mark}\p{Pe}\p{Cf}]/u;
/** Letters whose capitals do not come back to them in lower case, by what they come back as. */
const LOST_IN_CAPITALS = [
  ['ss', 'ß'],
  ['i', 'i\u0307'],
  ['i', 'ı'],
] as const;
const MAX_RESPELLINGS = 12;
const MISPLACED_QUERY = /^([^&]+)&([^&=/]+=.*)$/;
/** As any server behind the destination may read it: some take a backslash for a slash, or cut at a semicolon. */
const DOT_SEGMENT = /(^|[/\\])\.\.?([/\\;]|$)/;

/** Removes trailing punctuation that the sentence around a link added to it. */
export function trimCode(text: string): string {
  let end = text.length;
  while (end > 0 && TRAILING_NOISE.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

function codeIn(path: string): string {
  return decodePath(path)?.normalize('NFC') ?? '';
}

/** Lists the codes that the whole request may mean, best first. */
export function wholeCandidates(requested: string): Candidate[] {
  const exact = requested.normalize('NFC');
  const trimmed = trimCode(exact);
  return (trimmed === exact ? [exact] : [exact, trimmed])
    .filter(isCode)
    .map((code) => ({ code, rest: '', query: '' }));
}

/**
 * Lists other spellings of a code that matched no link: without full-width forms, and with the letters that a change
 * of case loses, as in İstanbul and Straße. Each such letter is tried in all its places, and in each place alone.
 */
export function respellings(code: string): string[] {
  const plain = code.normalize('NFKC');
  const base = plain.toUpperCase().toLowerCase().replaceAll('i\u0307', 'i');
  const forms = new Set([plain, ...(base === plain.toLowerCase() ? [] : [base])]);
  for (const [common, letter] of LOST_IN_CAPITALS) {
    const parts = base.split(common);
    if (parts.length > 1) forms.add(parts.join(letter));
    for (let at = 1; at < Math.min(parts.length, MAX_RESPELLINGS); at++)
      forms.add(parts.slice(0, at).join(common) + letter + parts.slice(at).join(common));
  }
  forms.delete(code);
  return [...forms].filter(isCode).slice(0, MAX_RESPELLINGS);
}

function forwardingCandidates(path: string): Candidate[] {
  const candidates: Candidate[] = [];
  if (DOT_SEGMENT.test(codeIn(path))) return candidates;
  for (let slash = path.indexOf('/'); slash > 0; slash = path.indexOf('/', slash + 1)) {
    const code = codeIn(path.slice(0, slash));
    const rest = path.slice(slash).replace(/^\/+/, '');
    if (rest === '' || !isCode(code)) break;
    candidates.unshift({
      code,
      rest: rest.replace(/[^\w.~!$&'()*+,=:@%/-]+/g, encodeURIComponent),
      query: '',
    });
  }
  return candidates;
}

/** Lists the codes that a path may mean, best first: as typed, with typing slips forgiven, and its longest prefixes. */
export function pathCandidates(path: string): Candidate[] {
  if (path.length > LIMITS.pathLength) return [];
  const candidates = wholeCandidates(codeIn(path));
  const [, before = '', query] = (path.includes('&') && MISPLACED_QUERY.exec(path)) || [];
  if (query) candidates.push(...wholeCandidates(codeIn(before)).map((each) => ({ ...each, query })));
  return path.includes('/') ? [...candidates, ...forwardingCandidates(path)] : candidates;
}
