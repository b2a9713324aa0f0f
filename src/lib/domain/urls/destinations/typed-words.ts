import { LIMITS } from '../../limits';
import { codePath, linkPath } from '../code';

/**
 * The short link's path for words from an address bar: the code, and after a space what it forwards. It starts with
 * one slash and has no dot segment, so it stays on this server. Null if no link can be meant.
 */
export function pathOfWords(typed: string): string | null {
  const [, code = '', rest = ''] = /^[\s/]*(\S*)\s*(.*)$/s.exec(typed.toWellFormed().trimEnd()) ?? [];
  const path = `/${codePath(code)}${rest && `/${encodeURIComponent(rest).replaceAll('%2F', '/')}`}`;
  return path.length <= LIMITS.pathLength && !/\/\.\.?(\/|$)/.test(path) && linkPath(path) !== null
    ? path
    : null;
}
