import type { RequestEvent } from '@sveltejs/kit';
import { directionOf, type Language } from '$lib/domain/languages/languages';
import { VARY, visitorLanguage } from './choice';

/** Any page may turn into an error page. */
const ON_EVERY_PAGE = /routes\/\+error|ui\/(Notice|Toaster)|domain\/(result|visits\/notices)/;

/** The translated pages by route, each with the source files whose messages it is sent. All others are English. */
const TRANSLATED: Record<string, RegExp> = {
  '/': /routes\/[^/]+$|ui\/(CopyButton|forms\/|home\/|links\/(ExpiryField|LinkOptions|QrCode))/,
  '/preview/[code]':
    /routes\/preview\/|ui\/(CountryCredit|rules\/|links\/(History|StressedUrl))|rules\/words|what-opens/,
  '/-/report/[code]': /routes\/-\/report\/|report-reasons/,
  '/-/about': /routes\/-\/about\/|ui\/CopyButton/,
  '/-/notice/[kind]': ON_EVERY_PAGE,
  '/404': ON_EVERY_PAGE,
};

/** A path without a route gets the 404 page. */
export function isTranslated(routeId: string | null): boolean {
  return routeId === null || routeId in TRANSLATED;
}

/** Whether a page's components show the messages of a source file. */
export function showsMessagesOf(routeId: string | null, file: string): boolean {
  if (file.endsWith('.server.ts')) return false;
  return ON_EVERY_PAGE.test(file) || (TRANSLATED[routeId ?? '']?.test(file) ?? false);
}

/** The page's language, and the visitor's, which the header and the footer speak on every page. */
function languagesOf({ locals, route }: RequestEvent): [page: Language, visitor: Language] {
  const visitor = visitorLanguage(locals.app, locals.visit.headers);
  return [isTranslated(route.id) ? visitor : 'en', visitor];
}

export function markLanguage(event: RequestEvent, html: string): string {
  const [page] = languagesOf(event);
  return html.replace('<html lang="en">', `<html lang="${page}" dir="${directionOf(page)}">`);
}

/** The service worker takes the last of `Content-Language` for the visitor's. */
export function addLanguageHeaders(event: RequestEvent, headers: Headers): void {
  headers.set('content-language', [...new Set(languagesOf(event))].join(', '));
  headers.append('vary', VARY);
}
