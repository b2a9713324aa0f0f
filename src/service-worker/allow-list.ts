import { pathUnder } from '../lib/domain/base-path';
import { APP_HOME } from '../lib/domain/urls/app-home';

export const SAVED_PAGE = '/-/saved';
/** The pages that open offline. As a stranger gets them, neither holds anything of a user's. */
export const SHELL_PAGES = ['/', SAVED_PAGE];
export const LOGO = '/-/icon.svg';

const SHARE_PARAMETERS = ['url', 'text', 'title'];
const BUILT_FILE = /^\/-\/app\/immutable\//;
/** Before it follows a link to one of our pages, SvelteKit asks here which scripts that page needs. */
const ROUTE_LOOKUP = /^(\/-\/.+)?\/__route\.js$/;

export type RequestKind = 'page' | 'file' | 'lookup';

/** The path under which the copy for a request is kept. */
export function keptPath(pathname: string, basePath = ''): string {
  return pathname === basePath + APP_HOME ? `${basePath}/` : pathname;
}

/** Null for all that the worker must leave to the browser: short links, the API, forms and every other page. */
export function kindOf(
  { method, mode, url }: { method: string; mode: string; url: string },
  ownOrigin: string,
  basePath = '',
): RequestKind | null {
  const { origin, pathname: wholePath, searchParams } = new URL(url);
  const pathname = pathUnder(basePath, wholePath);
  if (method !== 'GET' || origin !== ownOrigin || pathname === null) return null;
  if (mode === 'navigate') {
    const isPlain = [...searchParams.keys()].every((name) => SHARE_PARAMETERS.includes(name));
    return isPlain && SHELL_PAGES.includes(keptPath(pathname)) ? 'page' : null;
  }
  if (pathname === LOGO || BUILT_FILE.test(pathname)) return 'file';
  return ROUTE_LOOKUP.test(pathname) ? 'lookup' : null;
}
