import { redirect } from '@sveltejs/kit';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { pathOfWords } from '$lib/domain/urls/destinations/typed-words';
import { outcomeResponse } from '$lib/server/http/server/answers';
import type { RequestHandler } from './$types';

/** Where the OpenSearch description sends what is typed into an address bar. */
export const GET: RequestHandler = (event) => {
  const words = event.url.searchParams.get('q')?.trim();
  const path = words ? pathOfWords(words) : APP_HOME;
  return path === null ? outcomeResponse(event, { kind: 'not_found' }) : redirect(302, path);
};
