import { refOf } from '$lib/domain/urls/ref';
import { nameOf } from './link-paths';
import { parseSavedLink, SAVED_VERSION, savedRef, type SavedLink } from './saved-link';
import type { CreatedLink, EditedLink } from '$lib/domain/links/responses';

/**
 * Each link has a key of its own, and no write touches another. So two tabs cannot overwrite each other, a
 * damaged entry costs one link at most, and a full storage keeps all that it had. Nothing here throws.
 */
const KEY_PREFIX = `shrink:saved:${SAVED_VERSION}:`;

/**
 * Runs `use` on local storage, or returns null. Even reading `localStorage` throws where site data is blocked, and
 * on the server.
 */
function withStorage<T>(use: (storage: Storage) => T): T | null {
  try {
    return use(window.localStorage);
  } catch {
    return null;
  }
}

export function savedLink(ref: string): SavedLink | null {
  const link = parseSavedLink(withStorage((storage) => JSON.parse(storage.getItem(KEY_PREFIX + ref) ?? '')));
  return link.ok && savedRef(link.value) === ref ? link.value : null;
}

export function savedToken(ref: string): string | null {
  return savedLink(ref)?.manageToken ?? null;
}

/** Reads the saved links, newest first. Returns null if this browser blocks storage. */
export function savedLinks(): SavedLink[] | null {
  return withStorage((storage) =>
    Object.keys(storage)
      .filter((key) => key.startsWith(KEY_PREFIX))
      .flatMap((key) => savedLink(key.slice(KEY_PREFIX.length)) ?? [])
      .sort((a, b) => Date.parse(b.createdAt) - Date.parse(a.createdAt) || a.code.localeCompare(b.code)),
  );
}

/** Saves a link in the browser. Returns false if the storage is full or blocked. */
export function storeLink(link: SavedLink | (CreatedLink & Pick<SavedLink, 'ownDomain'>)): boolean {
  const parsed = parseSavedLink(link);
  if (!parsed.ok) return false;
  const stored = withStorage((storage) => {
    storage.setItem(KEY_PREFIX + savedRef(parsed.value), JSON.stringify(parsed.value));
    return true;
  });
  return stored ?? false;
}

/** Saves as many as fit, and says whether all did. A workspace's link has no token, and needs no saving. */
export function saveLinks(links: CreatedLink[]): boolean {
  return links
    .filter(({ manageToken }) => manageToken !== null)
    .map((link) => storeLink({ ...link, ownDomain: nameOf(link).ownDomain ?? undefined }))
    .every(Boolean);
}

/**
 * Saves a link that `token` has just opened, or brings its entry up to date, and says whether that worked.
 * The entry keeps the token that it has: the admin's opens the link too, and must not replace the owner's.
 */
export function rememberLink(view: EditedLink, token: string): boolean {
  const name = nameOf(view);
  const saved = savedLink(refOf(name));
  const known = saved?.createdAt === view.createdAt ? saved : null;
  return storeLink({
    ...view,
    ownDomain: name.ownDomain ?? undefined,
    manageToken: known?.manageToken ?? token,
    statsToken: view.privateStats ? (view.statsToken ?? known?.statsToken ?? null) : null,
  });
}

export function forgetLink(ref: string): void {
  withStorage((storage) => storage.removeItem(KEY_PREFIX + ref));
}

/** Reads the token from a URL's fragment. The skip link's #content is not a token. */
export function tokenInFragment({ hash }: URL): string {
  return hash === '#content' ? '' : hash.slice(1);
}
