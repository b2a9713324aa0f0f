import { base, build, version } from '$service-worker';
import { APP_HOME } from '../lib/domain/urls/app-home';
import { LOGO, SAVED_PAGE, SHELL_PAGES } from './allow-list';

/** A host's caches are shared by all that is served under its paths. */
const CACHE_PREFIX = `${base}shell-`;
const CACHE = CACHE_PREFIX + version;
/** The pages show settings, such as the site's name, which change without a new build. */
const FRESH_MS = 3_600_000;
const BUILT_PATH = /\/-\/app\/immutable\/[\w./-]+/g;
/** Offline, other scripts fall back to the system's fonts. */
const FILES = build.filter((path) => !path.endsWith('.woff2') || path.includes('-latin-wght-'));

/** Without cookies, so that no copy shows an admin's view. */
async function fetchAsStranger(path: string, language?: string): Promise<Response> {
  const headers = new Headers(language ? { 'accept-language': language } : {});
  const response = await fetch(path, { headers, credentials: 'omit', redirect: 'error' });
  // The operator may have switched that page off. Its 404 is then kept in its place.
  const isOff = response.status === 404 && path === base + SAVED_PAGE;
  if (!response.ok && !isOff) throw new Error(`${path} answered ${response.status}.`);
  return response;
}

/** The visitor's, whether the browser or the footer's switch chose it. An English page names it after its own. */
function languageOf(page: Response | undefined): string | undefined {
  return page?.headers.get('content-language')?.split(', ').at(-1);
}

/** Adds the built files that `source` names, and those that they name: the other pages' are not downloaded. */
async function addFilesOf(source: string, found: Map<string, Response | null>): Promise<void> {
  const named = FILES.filter((path) => !found.has(path) && source.includes(path.replace(/.*\//, '/')));
  for (const path of named) found.set(path, null);
  await Promise.all(
    named.map(async (path) => {
      const response = await fetchAsStranger(path);
      found.set(path, response);
      if (/\.(js|css)$/.test(path)) await addFilesOf(await response.clone().text(), found);
    }),
  );
}

/** The only writer of the cache. It stores what it fetched itself, and never what a page asked for. */
export async function keepShell(wanted?: string): Promise<void> {
  // A new build takes over the language of the older one's copy.
  const language = wanted ?? languageOf(await caches.match(`${base}/`, { ignoreVary: true }));
  const found = new Map<string, Response | null>();
  for (const path of [...SHELL_PAGES, LOGO].map((own) => base + own)) {
    // The root may lead elsewhere, and the form is always at its second address.
    const response = await fetchAsStranger(path === `${base}/` ? base + APP_HOME : path, language);
    const source = await response.clone().text();
    // During an upgrade, the answer can come from a server of the other version.
    if (source.match(BUILT_PATH)?.some((file) => !build.includes(base + file))) {
      throw new Error(`${path} belongs to another build.`);
    }
    await addFilesOf(source, found);
    found.set(path, response);
  }
  const cache = await caches.open(CACHE);
  for (const [path, response] of found) if (response) await cache.put(path, response);
}

export function keptCopy(path: string): Promise<Response | undefined> {
  return caches.match(path, { cacheName: CACHE, ignoreVary: true });
}

/** Follows the language of the page that was just served. Also brings back a cache that the browser has cleared. */
export async function refreshShell(served: Response): Promise<void> {
  const kept = await keptCopy(`${base}/`);
  const language = languageOf(served) ?? languageOf(kept);
  const isFresh = Date.now() - Date.parse(kept?.headers.get('date') ?? '') < FRESH_MS;
  if (!isFresh || language !== languageOf(kept)) await keepShell(language);
}

export async function dropOlderShells(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}
