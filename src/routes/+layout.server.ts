import { fill } from '$lib/domain/languages/wording';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { formPath, spelledHosts } from '$lib/server/features/domains/serving';
import { ownOrigins } from '$lib/server/features/origins';
import { frameIn } from '$lib/server/http/pages/frame';
import { mastheadFor } from '$lib/server/http/pages/masthead';
import { navigationFor, strangersNavigation, visitorsNavigation } from '$lib/server/http/pages/navigation';
import { catalogueFor } from '$lib/server/http/languages/catalogue';
import { pageHead } from '$lib/ui/public-pages';
import type { LayoutServerLoad } from './$types';

/** Rendered once and served to everyone of one language, base path and brand, so nothing else of one request, domain or session may be in them. */
const SHARED_PAGES = ['/-/notice/[kind]', '/-/docs'];
const ON_ANY_HOST = {
  home: APP_HOME,
  arrivedOn: null,
  ownDomain: null,
  mainOrigins: [],
};

export const load: LayoutServerLoad = async ({ locals, route, url }) => {
  const { app, caller, basePath } = locals;
  // The caller's domain comes from it, and reading it makes this run again when it changes.
  url.searchParams.get('domain');
  const { arrivedOn, ownDomain } = caller;
  const catalogue = await catalogueFor(locals);
  const wording = catalogue.wordingFor(route.id);
  const masthead = mastheadFor(locals, route.id);
  return {
    basePath,
    wording,
    frame: frameIn(catalogue),
    ...masthead,
    hasBundledCountries: app.geo.source === 'bundled',
    head: pageHead(
      route.id ?? '',
      caller.origin,
      masthead.siteName,
      wording.language === 'en' ? fill : catalogue.t,
    ),
    ...(SHARED_PAGES.includes(route.id ?? '')
      ? { ...ON_ANY_HOST, navigation: strangersNavigation(catalogue.t) }
      : {
          home: formPath(app, caller),
          arrivedOn,
          ownDomain,
          mainOrigins: ownOrigins(app, caller),
          spelledHosts: spelledHosts(app, caller),
          navigation: await navigationFor({ locals, route, url }, catalogue.t),
        }),
    ...(masthead.plain && { navigation: visitorsNavigation(catalogue.t) }),
  };
};
