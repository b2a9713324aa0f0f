import { isPathOff } from '$lib/domain/optional-features';
import { PUBLIC_PAGES } from '$lib/ui/public-pages';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = ({ locals }) => {
  // Of XML's special characters, this is the one that a host name can hold and text cannot.
  const origin = locals.caller.origin.replaceAll('&', '&amp;');
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">',
    ...Object.keys(PUBLIC_PAGES)
      .filter((path) => !isPathOff(locals.app.config.FEATURES_OFF, path))
      .map((path) => `  <url><loc>${origin}${path}</loc></url>`),
    '</urlset>\n',
  ];
  return new Response(lines.join('\n'), { headers: { 'content-type': 'application/xml; charset=utf-8' } });
};
