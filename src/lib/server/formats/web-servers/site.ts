// What the exports for web servers share: a domain's redirects, and the comments around them.
import { formatAmount } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { END_OF_EXPORT } from '$lib/domain/transfer/export-formats';
import { hasPlaceholder, splitAtPlaceholders } from '$lib/domain/urls/destinations/forward-path';
import { splitUrl } from '$lib/domain/urls/destinations/query';

export interface Redirect extends Pick<Link, 'code' | 'url' | 'forwardPath' | 'forwardQuery'> {
  status: number;
  isAnyCase: boolean;
}

export interface Site {
  origin: string;
  /** The root's has an empty code. */
  redirects: Redirect[];
  fallbackUrl: string | null;
  leftOut: string[];
  /** Sentences on what no web server keeps of these links. */
  losses: string[];
}

export interface WebServer {
  usage: string;
  losses: string[];
  /** Whether it can lead to this destination. */
  takes?(url: string): boolean;
  lines(site: Site): Iterable<string>;
}

/**
 * What a server fills in: the visitor's `path`, or that with a slash before it as `subpath`, and the visitor's query
 * after a question mark, or after an ampersand as `more_query`. Each is empty if the visitor sent none.
 */
type Variable = 'path' | 'subpath' | 'query' | 'more_query';
type Piece = string | { variable: Variable };

/** The destination as fixed texts, and the variables between them. */
export function piecesOf({ url, forwardPath, forwardQuery }: Redirect): Piece[] {
  const [base, query, fragment] = splitUrl(url);
  const filled = (text: string): Piece[] =>
    (forwardPath ? splitAtPlaceholders(text) : [text]).flatMap((part, index): Piece[] =>
      index === 0 ? [part] : [{ variable: 'path' }, part],
    );
  const pieces = filled(base);
  if (forwardPath && !hasPlaceholder(url)) pieces.push({ variable: base.endsWith('/') ? 'path' : 'subpath' });
  if (query !== '' || !forwardQuery)
    pieces.push(...filled(url.slice(base.length, url.length - fragment.length)));
  if (forwardQuery) pieces.push({ variable: query === '' ? 'query' : 'more_query' });
  return [...pieces, ...filled(fragment)];
}

/** Whether the path goes where Shrink would encode it, which a web server cannot. */
export function takesPathAsValue({ url, forwardPath }: Redirect): boolean {
  const [base, query, fragment] = splitUrl(url);
  return forwardPath && (!/^[^:]+:\//.test(base) || hasPlaceholder(query + fragment));
}

export function depthOf({ code }: Redirect): number {
  return code.split('/').length;
}

/**
 * Captures what follows the code in the request as it was sent. A value must not add a parameter or a recipient.
 * The group has a name, since nginx would encode a numbered one again.
 */
export function restPattern(redirect: Redirect): string {
  const rest = takesPathAsValue(redirect) ? '[^?#&+,;=]' : '[^?#]';
  return `^/+(?:[^/?]+/+){${depthOf(redirect)}}(?P<shrink_rest>${rest}+)(?:[?]|$)`;
}

/** Matches a request whose path could lead above the destination's. */
export const DOT_SEGMENT = String.raw`(?i)^[^?]*(?:/|\x5c|%2f|%5c)(?:[.]|%2e){1,2}(?:[/;?]|\x5c|%2f|%5c|%3b|$)`;

export function isFoundInOtherCase({ code, isAnyCase }: Redirect): boolean {
  return isAnyCase && code.toLowerCase() !== code.toUpperCase();
}

/** In the order in which patterns must be tried: the longest code first, and its own spelling before any other. */
export function byPrecedence(redirects: Redirect[]): Redirect[] {
  return redirects.toSorted(
    (one, other) =>
      depthOf(other) - depthOf(one) ||
      Number(one.isAnyCase) - Number(other.isAnyCase) ||
      Number(other.forwardPath) - Number(one.forwardPath),
  );
}

const NOT_PLAIN = /[^\p{L}\p{M}\p{N}\p{Extended_Pictographic}._~@+/-]/gu;

/** The codes that are left out come last, since programs tell a file's format by its start. */
export function* fileLines(server: WebServer, site: Site): Iterable<string> {
  const { takes = () => true } = server;
  const redirects = site.redirects.filter(({ url }) => takes(url));
  const leftOut = [
    ...site.leftOut,
    ...site.redirects.filter(({ url }) => !takes(url)).map(({ code }) => code),
  ];
  const count = formatAmount(redirects.filter(({ code }) => code !== '').length, 'link');
  yield `# ${count} of ${site.origin}, exported by Shrink.`;
  yield `# ${server.usage}`;
  yield '#';
  yield '# What this file does not keep:';
  if (leftOut.length > 0)
    yield `# - Left out, and listed at the end: ${formatAmount(leftOut.length, 'link')}. It holds none that is protected or not active.`;
  for (const loss of [...site.losses, ...server.losses]) yield `# - ${loss}`;
  if (redirects.some(takesPathAsValue))
    yield '# - A path that goes into a query or a fragment is not encoded again. nginx and Caddy drop one with & + , ; or =.';
  yield '';
  yield* server.lines({ ...site, redirects });
  yield '';
  if (leftOut.length > 0) yield '# Left out:';
  for (const code of leftOut.sort()) yield `#   ${code.replace(NOT_PLAIN, encodeURIComponent)}`;
  yield END_OF_EXPORT;
}
