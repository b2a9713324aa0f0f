/** Of a code that an import brings. Every page loads this file, and must not load all the other limits with it. */
export const CODE_LIMITS = { codeLength: 255, codeSegments: 16 } as const;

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

/** A plain GET of these reserved names gives a visitor nothing, so the admin's import may bring links with them. */
export function isSharedName(code: string): boolean {
  return /^(p|all|custom|rest|preview|api|mcp|metrics)$/i.test(code);
}

/** No 0, O, o, 1, l, I or i: codes get read off paper. */
export const CODE_ALPHABET = '23456789abcdefghjkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ';

/** SvelteKit takes a path with one of these endings for a request of its own. */
const FRAMEWORK_ENDING = /__(data\.json|route\.js)$/;
const NOT_IN_A_CODE = /[\p{Cc}\p{Cs}]|(^|\/)\.{0,2}(\/|$)/u;
/** Joiners and variation selectors, which keyboards and chat programs add and drop at will. */
const OPTIONAL_MARKS = /\u200c|\u200d|\ufe0e|\ufe0f/g;
const NOT_ASCII = /[^ -~]/;

/** The form in which codes are compared without case. */
export function foldCode(code: string): string {
  const lowerCase = code.toLowerCase();
  return NOT_ASCII.test(code) ? lowerCase.replace(OPTIONAL_MARKS, '').normalize('NFC') : lowerCase;
}

export function firstSegment(code: string): string {
  const slash = code.indexOf('/');
  return slash < 0 ? code : code.slice(0, slash);
}

export function isReserved(code: string): boolean {
  return RESERVED_NAMES.has(firstSegment(code).toLowerCase()) || FRAMEWORK_ENDING.test(code);
}

/** Whether a link could have this code, if only by an import. Nothing else may become part of a key. */
export function isCode(text: string): boolean {
  const { codeLength, codeSegments } = CODE_LIMITS;
  if (text.length > codeLength && (text.length > 2 * codeLength || [...text].length > codeLength))
    return false;
  return !NOT_IN_A_CODE.test(text) && (!text.includes('/') || text.split('/').length <= codeSegments);
}

/** A code as its short link spells it. In the API and under `/-/` it is one segment, slashes and all. */
export function codePath(code: string): string {
  return encodeURIComponent(code.toWellFormed()).replace(/%(2F|40|2B)/g, decodeURIComponent);
}

export function decodePath(path: string): string | null {
  try {
    return path.includes('%') ? decodeURIComponent(path) : path;
  } catch {
    return null;
  }
}

/** In what may be forwarded, a percent sign that starts no character is the visitor's text. */
function withPercentsEncoded(path: string): string {
  return path.replace(/\/.*/s, (rest) =>
    rest.replace(/(%[\da-f]{2})+|%/gi, (run) => (decodePath(run) ? run : run.replaceAll('%', '%25'))),
  );
}

/** A path without its leading slashes and still encoded, unless it is a page's or its start cannot be decoded. */
export function linkPath(pathname: string): string | null {
  const typed = pathname.charAt(1) === '/' ? pathname.replace(/^\/+/, '') : pathname.slice(1);
  const path = typed.includes('%') ? withPercentsEncoded(typed) : typed;
  const decoded = decodePath(path);
  return !decoded || isReserved(decoded) ? null : path;
}

/** The `linkPath` that `/preview/menu` or `/menu+` shows. Two plus signs, or an encoded one after a slash, are forwarded text. */
export function previewedPath(pathname: string): string | null {
  const [, plain, encoded] = /^(.*[^+])\+\/*$|^(\/+[^/]+)%2b\/*$/i.exec(pathname) ?? [];
  const previewed = pathname.startsWith('/preview/') ? pathname.slice('/preview'.length) : (plain ?? encoded);
  if (previewed === undefined) return null;
  return isSharedName(previewed.slice(1)) ? previewed.slice(1) : linkPath(previewed);
}
