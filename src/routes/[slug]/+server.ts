import { requestedCode } from '$lib/domain/urls/code';
import { follow } from '$lib/server/features/visits/follow';
import { outcomeResponse } from '$lib/server/http/server/answers';
import type { RequestHandler } from './$types';

export const trailingSlash = 'ignore';

export const GET: RequestHandler = async (event) => {
  const code = requestedCode(event.url.pathname);
  const { locals } = event;
  locals.outcome = code === null ? { kind: 'not_found' } : await follow(locals.app, code, locals.visit);
  return outcomeResponse(event, locals.outcome);
};
