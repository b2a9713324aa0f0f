import type { RequestEvent } from '@sveltejs/kit';
import { wholeCandidates } from '$lib/domain/urls/candidates';
import { isSharedName } from '$lib/domain/urls/code';
import { fallsBack } from '../../features/links/find-link';
import { follow } from '../../features/visits/follow';
import { isOutage } from '../../platform/errors';
import { outcomeResponse } from './answers';

/** A program that calls the route shows a token, or asks for JSON or events and not for a page. */
function isRouteCall({ request: { headers }, url, locals }: RequestEvent): boolean {
  const accept = headers.get('accept') ?? '';
  return (
    headers.has('authorization') ||
    (/application\/json|text\/event-stream/.test(accept) && !accept.includes('text/html')) ||
    (url.pathname === '/all' && locals.app.config.PUBLIC_LISTING)
  );
}

/** Answers a visit to an imported link whose code is the name of a route, such as `/p`. Null leaves it to the route. */
export async function answerSharedName(event: RequestEvent): Promise<Response | null> {
  const { request, url, locals, isDataRequest } = event;
  const [name, { app, caller }] = [url.pathname.slice(1), locals];
  if (!isSharedName(name) || !['GET', 'HEAD'].includes(request.method) || isDataRequest || isRouteCall(event))
    return null;
  const match = await app.cache
    .find(caller.arrivedOn, wholeCandidates(name), fallsBack(app, caller.arrivedOn))
    .catch((error: unknown) => (isOutage(error) ? null : Promise.reject(error)));
  if (match === null) return null;
  locals.outcome = await follow(app, caller.arrivedOn, name, locals.visit);
  return outcomeResponse(event, locals.outcome);
}
