import { pageHead } from '$lib/ui/public-pages';
import type { LayoutServerLoad } from './$types';

// Notices are rendered once and served to everyone under a base path, so only a public page's data may depend on
// more of the request.
export const load: LayoutServerLoad = ({ locals: { app, caller, basePath }, route }) => ({
  basePath,
  siteName: app.config.SITE_NAME,
  hasBundledCountries: app.geo.source === 'bundled',
  head: pageHead(route.id ?? '', caller.origin, app.config.SITE_NAME),
});
