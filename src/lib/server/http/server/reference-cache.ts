import type { RequestEvent } from '@sveltejs/kit';
import { brandOf } from '../../features/domains/brand';
import { isOutage } from '../../platform/errors';
import { failureResponse } from '../api/respond';
import { visitorLanguage } from '../languages/choice';

/** Each costs as much as hundreds of redirects to build, and depends on nothing but the origin, the base path, the brand and the footer's language. */
const REFERENCE_ROUTES = ['/-/docs', '/openapi.json'];

export function asksForReference({ route, request }: RequestEvent): boolean {
  return REFERENCE_ROUTES.includes(route.id ?? '') && ['GET', 'HEAD'].includes(request.method);
}

/**
 * Serves the API reference from memory. A caller can force a new build by making up a Host header, so
 * builds count against the API's rate limit.
 */
export async function referenceResponse(
  { locals: { app, caller, basePath, visit }, route, request, isDataRequest }: RequestEvent,
  build: () => Response | Promise<Response>,
): Promise<Response> {
  const language = route.id === '/-/docs' ? visitorLanguage(app, visit.headers) : '';
  const brand = brandOf(app, caller.arrivedOn)?.key ?? '';
  // The query of a data request says which of the page's loads it wants.
  const key = `${caller.origin} ${basePath}${route.id} ${language} ${brand} ${isDataRequest ? request.url : ''}`;
  const cached = app.references.get(key);
  if (cached) return new Response(cached.body, { headers: cached.headers });

  const refusal = await app.limit(caller, 'api').catch((error: unknown) => {
    if (isOutage(error)) return null;
    throw error;
  });
  if (refusal) return failureResponse(refusal);
  const response = await build();
  if (response.status !== 200 || import.meta.env.DEV) return response;
  const built = { body: await response.arrayBuffer(), headers: [...response.headers] };
  app.references.set(key, built);
  return new Response(built.body, { headers: built.headers });
}
