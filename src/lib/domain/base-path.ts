/** A server's address as Shrink writes it: the origin, then the base path, with no final slash. */
export function serverAddress({ origin, pathname }: URL): string {
  return origin + pathname.replace(/\/+$/, '');
}

/** `/go` for `https://example.com/go`, and empty for a server at the root of its host. */
export function basePathIn(address: string | undefined): string {
  return address === undefined ? '' : new URL(address).pathname.replace(/\/+$/, '');
}

/** The rest of a path, from its slash on, or null if it is not under `basePath`. */
export function pathUnder(basePath: string, path: string): string | null {
  return path.startsWith(basePath) && path[basePath.length] === '/' ? path.slice(basePath.length) : null;
}
