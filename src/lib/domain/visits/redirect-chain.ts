import { LIMITS } from '../limits';
import { MAX_REDIRECTS, type StoppedBy, type Unshortened } from './unshorten';

/** What a URL answered, or why it did not. */
export type Hop = { status: number; location?: string; previewUrl?: string } | 'blocked' | 'unreachable';
export type Probe = (url: URL) => Promise<Hop>;

const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

/** Drops the fragment. A fragment is never sent, so URLs that differ only there are one request. */
function withoutFragment({ href }: URL): string {
  return href.replace(/#.*/s, '');
}

/** Where a browser would go next: the location may be relative, and keeps the fragment unless it has one. */
function nextUrl(location: string, from: URL): URL | null {
  const next = URL.parse(location, from.href);
  if (next === null) return null;
  if (!location.includes('#')) next.hash = from.hash;
  return next.href.length > LIMITS.urlLength ? null : next;
}

/** Follows redirects from `start`. The chain begins with it, and ends where the walk did. */
export async function walkChain(start: URL, probe: Probe): Promise<Unshortened> {
  const redirectChain: Unshortened['redirectChain'] = [];
  const seen = new Set<string>();
  let url = start;
  const end = (stoppedBy: StoppedBy | null): Unshortened => ({
    originalUrl: start.href,
    destinationUrl: url.href,
    redirectChain,
    redirectCount: redirectChain.length - 1,
    stoppedBy,
  });

  for (;;) {
    const hop = seen.has(withoutFragment(url)) ? 'loop' : await probe(url);
    seen.add(withoutFragment(url));
    if (typeof hop === 'string') {
      redirectChain.push({ url: url.href, statusCode: null });
      return end(hop);
    }
    const { status: statusCode, previewUrl } = hop;
    redirectChain.push({ url: url.href, statusCode, ...(previewUrl && { previewUrl }) });
    if (!REDIRECT_STATUSES.includes(hop.status) || hop.location === undefined) return end(null);
    if (redirectChain.length > MAX_REDIRECTS) return end('too_many_hops');
    const next = nextUrl(hop.location, url);
    if (next === null) return end('unreachable');
    url = next;
  }
}
