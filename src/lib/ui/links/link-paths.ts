// The addresses of the pages and routes that take a link's code. Like `sitePath`, they need a page.
import { page } from '$app/state';
import { MAIN } from '$lib/domain/domains/domain';
import { codePath } from '$lib/domain/urls/code';
import type { LinkName } from '$lib/domain/urls/ref';
import { sitePath } from '../site-path';

type Query = Record<string, string | undefined>;

/** The set of links that one of this server's hosts serves. */
export function setOfHost(host: string): string | null {
  return page.data.mainOrigins.some((origin) => new URL(origin).host === host) ? null : host;
}

/**
 * Finds the name under which a link is stored. A view's `domain` may also be a host of the main set, or one that
 * the operator has since dropped.
 */
export function nameOf(view: { code: string; domain: string | null; shortUrl: string }): LinkName {
  const { code, domain, shortUrl } = view;
  return { code, ownDomain: domain === new URL(shortUrl).host ? setOfHost(domain) : null };
}

/** The link that this page's address names. */
export function pageLink(code: string): LinkName {
  return { code, ownDomain: page.data.ownDomain };
}

/** `/menu`, or `a.example/menu`. */
export function labelOf({ ownDomain, code }: LinkName): string {
  return `${ownDomain ?? ''}/${code}`;
}

/** A query that names the set of links, unless this host says it already. Empty, or with its question mark. */
export function queryFor(ownDomain: string | null, query: Query = {}): string {
  const domain = ownDomain === page.data.arrivedOn ? undefined : (ownDomain ?? MAIN);
  const pairs = Object.entries({ ...query, domain }).flatMap(([name, value]) =>
    value ? [[name, value]] : [],
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '';
}

/**
 * Builds the path of a route about a link. `route` has `:code` where the code goes, as in
 * `/-/stats/:code/download`.
 */
export function pathAbout({ ownDomain, code }: LinkName, route: string, query?: Query): string {
  return sitePath(route.replace(':code', () => encodeURIComponent(code))) + queryFor(ownDomain, query);
}

/** Another query for this page, which keeps its link's domain. */
export function pageQuery(query: Query): string {
  return queryFor(page.data.ownDomain, query);
}

/** An action of this page. A plain `?/save` would drop the domain, and reach another link. */
export function actionPath(action: string): string {
  return `?/${action}${pageQuery({}).replace('?', '&')}`;
}

/**
 * Builds the preview's URL on the link's own host. It cannot take `?domain=`, since its query belongs to the
 * visitor.
 */
export function previewHref({ ownDomain, code }: LinkName, shortUrl: string): string {
  if (ownDomain === page.data.arrivedOn) return sitePath(`/preview/${codePath(code)}`);
  const origin = ownDomain === null ? page.data.mainOrigins[0] : new URL(shortUrl).origin;
  return `${origin}/preview/${codePath(code)}`;
}
