import { failure } from '$lib/domain/result';
import { linkPath } from '$lib/domain/urls/code';
import { follow, followWithMethod } from '$lib/server/features/visits/follow';
import { failureResponse } from '$lib/server/http/api/respond';
import { outcomeResponse } from '$lib/server/http/server/answers';
import type { RequestHandler } from './$types';

export const trailingSlash = 'ignore';

export const GET: RequestHandler = async (event) => {
  const { locals, url } = event;
  const path = linkPath(url.pathname) ?? '';
  locals.outcome = await follow(locals.app, locals.caller.arrivedOn, path, locals.visit);
  return outcomeResponse(event, locals.outcome);
};

/** Keeping the method is what 307 and 308 are for. */
export const fallback: RequestHandler = async (event) => {
  const { locals, url } = event;
  const outcome = await followWithMethod(
    locals.app,
    locals.caller.arrivedOn,
    linkPath(url.pathname) ?? '',
    locals.visit,
  );
  if (outcome !== null) return outcomeResponse(event, (locals.outcome = outcome));
  const refusal = failureResponse(
    failure('method_not_allowed', 'Only a link with the status 307 or 308 takes this method.'),
  );
  refusal.headers.set('allow', 'GET, HEAD');
  return refusal;
};
