import { page } from '$app/state';

/**
 * One of Shrink's own paths as the browser must ask for it: under the base path, if there is one. SvelteKit's
 * `resolve` knows only the base path of the build. On the server, this works while a component renders.
 */
export function sitePath(path: string): string {
  return page.data.basePath + path;
}

/** The form's address, which is not `/` on a domain whose root leads elsewhere. */
export function homePath(): string {
  return sitePath(page.data.home);
}
