import { json } from '@sveltejs/kit';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { brandOf, type ShownBrand } from '$lib/server/features/domains/brand';
import type { BrandIcon } from '$lib/server/formats/brand-icon';
import { iconPath } from '$lib/server/http/pages/brand-head';
import { SITE_DESCRIPTION } from '$lib/ui/public-pages';
import type { RequestHandler } from './$types';

const iconOf = (brand: ShownBrand | null, icon: BrandIcon): string =>
  brand ? iconPath(brand, icon) : `/-/icon-${icon}`;

/** Paths, not URLs: a browser installs only from the manifest's own origin, which may be any of DOMAINS. */
const manifestUnder = (basePath: string, brand: ShownBrand | null): object => ({
  id: `${basePath}/`,
  start_url: basePath + APP_HOME,
  scope: `${basePath}/-/`,
  description: SITE_DESCRIPTION,
  lang: 'en',
  display: 'standalone',
  theme_color: '#ffffff',
  background_color: '#fafafa',
  categories: ['utilities'],
  icons: [
    { src: basePath + iconOf(brand, '192.png'), sizes: '192x192', type: 'image/png', purpose: 'any' },
    { src: basePath + iconOf(brand, '512.png'), sizes: '512x512', type: 'image/png', purpose: 'any' },
    {
      src: basePath + iconOf(brand, 'maskable.png'),
      sizes: '512x512',
      type: 'image/png',
      purpose: 'maskable',
    },
  ],
  share_target: {
    action: basePath + APP_HOME,
    method: 'GET',
    enctype: 'application/x-www-form-urlencoded',
    params: { url: 'url', text: 'text', title: 'title' },
  },
});

export const GET: RequestHandler = ({ locals }) => {
  const brand = brandOf(locals.app, locals.caller.arrivedOn);
  const name = brand?.name ?? locals.app.config.SITE_NAME;
  const shortcuts = locals.app.config.FEATURES_OFF.includes('saved')
    ? []
    : [{ name: 'Saved links', url: `${locals.basePath}/-/saved` }];
  return json(
    { name, short_name: name, ...manifestUnder(locals.basePath, brand), shortcuts },
    { headers: { 'content-type': 'application/manifest+json' } },
  );
};
