// SvelteKit takes its base path from the build, so the paths that it writes itself get ours here. No pattern
// can match a user's text, in which SvelteKit escapes `<`, and inside a script also `"` and line ends.
import type { RequestEvent, ResolveOptions } from '@sveltejs/kit';
import { brandOf } from '../../features/domains/brand';
import { addLanguageHeaders, markLanguage } from '../languages/pages';
import { applyBrand } from '../pages/brand-head';

const LINK_TAG = /(<link [^>]*?href=")(\/[^"]*)/g;
const START_PATH = /^(\s*(?:import\("|'\d+': \(\) => import\('|const script_url = '))(?=\/)/gm;
const JSON_REDIRECT = '{"type":"redirect"';

export function prefixLocation(basePath: string, location: string): string {
  return location.startsWith('/') && !location.startsWith('//') ? basePath + location : location;
}

/** For a `Link` header. */
export function prefixPreloads(basePath: string, links: string): string {
  return links.replaceAll('</', `<${basePath}/`);
}

/** For the script that tells the browser which files a page needs. The visitor's parameters come last. */
export function prefixRouteLookup(basePath: string, script: string): string {
  return script.replace(/^.*?export const params/s, (files) =>
    files.replaceAll("'/-/app/", `'${basePath}/-/app/`),
  );
}

function prefixPage(basePath: string, html: string): string {
  // A component's own tag has the prefix from `sitePath`.
  const linked = html.replace(LINK_TAG, (tag, start: string, path: string) =>
    path.startsWith(`${basePath}/`) ? tag : start + basePath + path,
  );
  return linked.replace(/<script nonce=.*?<\/script>/gs, (script) =>
    script.replace(/^(\s*base: ")(?=")/m, `$1${basePath}`).replace(START_PATH, `$1${basePath}`),
  );
}

/** To a page's scripts, SvelteKit sends the redirect of an action or a load as JSON. */
async function prefixJsonRedirect(basePath: string, response: Response): Promise<Response> {
  const text = await response.text();
  const headers = new Headers(response.headers);
  headers.delete('content-length');
  const prefix = (key: string, value: unknown): unknown =>
    key === 'location' ? prefixLocation(basePath, String(value)) : value;
  const body = text.startsWith(JSON_REDIRECT) ? JSON.stringify(JSON.parse(text), prefix) : text;
  return new Response(body, { status: response.status, headers });
}

/** Resolves a page, with its language and its brand, and with the request's base path before each of its paths. */
export async function resolvePage(
  event: RequestEvent,
  resolve: (event: RequestEvent, options?: ResolveOptions) => Response | Promise<Response>,
): Promise<Response> {
  const { app, caller, basePath } = event.locals;
  const response = await resolve(event, {
    transformPageChunk: ({ html }) => {
      const page = applyBrand(brandOf(app, caller.arrivedOn), markLanguage(event, html));
      return basePath === '' ? page : prefixPage(basePath, page);
    },
  });
  if (response.headers.has('x-sveltekit-page')) addLanguageHeaders(event, response.headers);
  if (basePath === '') return response;
  const isForScripts = event.isDataRequest || event.request.headers.has('x-sveltekit-action');
  const isJson = response.headers.get('content-type') === 'application/json';
  return isForScripts && isJson ? prefixJsonRedirect(basePath, response) : response;
}
