import { APP_HOME } from '$lib/domain/urls/app-home';
import { formPath } from '$lib/server/features/domains/serving';
import { ownOrigins } from '$lib/server/features/origins';
import { navigationFor, STRANGERS_NAVIGATION } from '$lib/server/http/forms/navigation';
import { pageHead } from '$lib/ui/public-pages';
import type { LayoutServerLoad } from './$types';

/** Rendered once and served to everyone under a base path, so nothing of one request, domain or session may be in them. */
const SHARED_PAGES = ['/-/notice/[kind]', '/-/docs'];
const ON_ANY_HOST = {
  home: APP_HOME,
  arrivedOn: null,
  ownDomain: null,
  mainOrigins: [],
  navigation: STRANGERS_NAVIGATION,
};

export const load: LayoutServerLoad = async ({ locals, route, url }) => {
  const { app, caller, basePath } = locals;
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
      : {
          home: formPath(app, caller),
          arrivedOn,
          ownDomain,
          mainOrigins: ownOrigins(app, caller),
          navigation: await navigationFor({ locals, route, url }),
        }),
  };
};
