import type { RequestHandler } from './$types';

/**
 * The API, in which a GET from an older client creates a link. A rule matches by prefix, so a bare `/api` would
 * also block the short link `/apiary`. No page is here: a crawler must fetch one to see its `noindex`.
 */
const DISALLOWED = ['/api/', '/api?', '/custom/', '/custom?', '/p/', '/rest/', '/yourls-api.php?'];

export const GET: RequestHandler = ({ locals }) => {
  const rules = DISALLOWED.map((prefix) => `Disallow: ${locals.basePath}${prefix}\n`).join('');
  return new Response(`User-agent: *\n${rules}\nSitemap: ${locals.caller.origin}/sitemap.xml\n`, {
    headers: { 'content-type': 'text/plain; charset=utf-8' },
  });
};
