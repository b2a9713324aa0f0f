import { APP_HOME } from '$lib/domain/urls/app-home';
import { formPath } from '$lib/server/features/domains/serving';
import { ownOrigins } from '$lib/server/features/origins';
import { pageHead } from '$lib/ui/public-pages';
import type { LayoutServerLoad } from './$types';

/** Rendered once and served to everyone under a base path, so nothing of one request or domain may be in them. */
const SHARED_PAGES = ['/-/notice/[kind]', '/-/docs'];
const ON_ANY_HOST = { home: APP_HOME, arrivedOn: null, ownDomain: null, mainOrigins: [] };

export const load: LayoutServerLoad = ({ locals: { app, caller, basePath }, route, url }) => {
  // The caller's domain comes from it, and reading it makes this run again when it changes.
  url.searchParams.get('domain');
  const { arrivedOn, ownDomain } = caller;
  return {
    basePath,
    siteName: app.config.SITE_NAME,
    hasBundledCountries: app.geo.source === 'bundled',
    head: pageHead(route.id ?? '', caller.origin, app.config.SITE_NAME),
    ...(SHARED_PAGES.includes(route.id ?? '')
      ? ON_ANY_HOST
      : { home: formPath(app, caller), arrivedOn, ownDomain, mainOrigins: ownOrigins(app, caller) }),
  };
};
