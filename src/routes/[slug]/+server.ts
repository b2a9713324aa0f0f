import { requestedCode } from '$lib/domain/code';
import { follow } from '$lib/server/features/follow';
import { outcomeResponse } from '$lib/server/http/answers';
import type { RequestHandler } from './$types';

export const trailingSlash = 'ignore';

export const GET: RequestHandler = async (event) => {
  const code = requestedCode(event.url.pathname);
  if (code === null) return outcomeResponse(event, { kind: 'not_found' });
  return outcomeResponse(event, await follow(event.locals.app, code, event.locals.visit));
};
