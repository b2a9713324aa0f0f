import { codeCandidates } from './code';
import { isOwnUrl } from './destination';
import { unwrap } from './typed-url';

const LINK_PATH = /^\/(?:preview\/|-\/(?:manage|stats|report)\/)?([^/]+)\/*$/;

function codeInPath(path: string): string | undefined {
  try {
    return codeCandidates(decodeURIComponent(LINK_PATH.exec(path)?.[1] ?? '').replace(/\+$/, ''))[0];
  } catch {
    return undefined;
  }
}

/** The code in a short link or in the address of one of its pages, with or without the scheme and the host. */
export function pastedCode(pasted: string, ownOrigins: readonly string[]): string | undefined {
  const text = unwrap(pasted);
  if (/^\/(?!\/)/.test(text)) return codeInPath(text.replace(/[?#].*/s, ''));
  const url = URL.parse(text.replace(/^(?:https?:)?(?:\/\/)?/i, 'http://'));
  return url && isOwnUrl(url, ownOrigins) ? codeInPath(url.pathname) : undefined;
}
