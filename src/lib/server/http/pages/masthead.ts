// Whose site a page says that it is.
import { brandOf, logoPath } from '../../features/domains/brand';

/** The pages to which a short link leads. A path without a route gets the 404 page. */
const VISITORS_PAGES = [null, '/404', '/[slug]', '/-/notice/[kind]', '/preview/[code]', '/-/report/[code]'];

export interface Masthead {
  siteName: string;
  /** The address of the image beside the name, and its classes. */
  logo: { src: string; class: string } | null;
  brandLinks: { label: string; url: string }[];
  /** Set on a visitor's page of a branded domain. Its header leads to the organisation's site, or nowhere. */
  plain: { homeUrl: string | null } | null;
}

export function mastheadFor({ app, caller, basePath }: App.Locals, routeId: string | null): Masthead {
  const brand = brandOf(app, caller.arrivedOn);
  if (brand === null) {
    const logo = { src: `${basePath}/-/icon.svg`, class: 'size-7 shrink-0' };
    return { siteName: app.config.SITE_NAME, logo, brandLinks: [], plain: null };
  }
  // Visitors reach the page on privacy from their footer, and members from theirs.
  const isPlain =
    VISITORS_PAGES.includes(routeId) || (routeId === '/-/about' && caller.memberships.length === 0);
  return {
    siteName: brand.name,
    logo: brand.logo && { src: basePath + logoPath(brand.logo), class: 'brand-logo' },
    brandLinks: brand.links,
    plain: isPlain ? { homeUrl: app.domains.settings(caller.arrivedOn)?.homeUrl ?? null } : null,
  };
}
