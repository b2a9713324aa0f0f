import { fill } from '$lib/domain/languages/wording';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { formPath, spelledHosts } from '$lib/server/features/domains/serving';
import { ownOrigins } from '$lib/server/features/origins';
import { frameIn } from '$lib/server/http/pages/frame';
import { mastheadFor } from '$lib/server/http/pages/masthead';
import {
  navigationFor,
  strangersNavigation,
  visitorsNavigation,
  withoutFeatures,
} from '$lib/server/http/pages/navigation';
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
  const isShared = SHARED_PAGES.includes(route.id ?? '');
  const navigation = masthead.plain
    ? visitorsNavigation(catalogue.t)
    : isShared
      ? strangersNavigation(catalogue.t)
      : await navigationFor({ locals, route, url }, catalogue.t);
  const { FEATURES_OFF, PRIVATE_STATS } = app.config;
  // While all statistics are private, the trending list is always empty.
  const hidden = PRIVATE_STATS ? [...FEATURES_OFF, 'trending' as const] : FEATURES_OFF;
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
    ...(isShared
      ? ON_ANY_HOST
      : {
          home: formPath(app, caller),
          arrivedOn,
          ownDomain,
          mainOrigins: ownOrigins(app, caller),
          spelledHosts: spelledHosts(app, caller),
        }),
    navigation: withoutFeatures(navigation, hidden),
    hidden,
    allStatsPrivate: PRIVATE_STATS,
  };
};
