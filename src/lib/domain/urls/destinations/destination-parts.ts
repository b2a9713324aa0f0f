/** A destination cut around its host. `scheme`, `host` and `rest` join to the whole of it. */
export interface DestinationParts {
  /** With its two slashes, if a host follows. One such as `mailto:` has no host. */
  scheme: string;
  /** In ASCII, in which no letter of another script can pass for a Latin one. */
  host: string;
  /** The same host in its own script, if that differs. */
  unicodeHost: string | null;
  /** Port, path, query and fragment. */
  rest: string;
}

/**
 * Splits a destination for display. `url` is a stored destination, so it has no password. `toUnicode` gives '' for
 * a host that it cannot read.
 */
export function splitDestination(url: string, toUnicode: (host: string) => string): DestinationParts {
  const { protocol, hostname, username, href } = new URL(url);
  const scheme = hostname === '' ? protocol : `${protocol}//${username && `${username}@`}`;
  const spelled = toUnicode(hostname);
  return {
    scheme,
    host: hostname,
    unicodeHost: spelled === '' || spelled === hostname ? null : spelled,
    rest: href.slice(scheme.length + hostname.length),
  };
}
