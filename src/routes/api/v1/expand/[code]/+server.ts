import { expand } from '$lib/server/features/visits/gate';
import { peek } from '$lib/server/features/visits/peek';
import { answer } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = (event) => answer(event, expand, event.locals.visit);

// Without this, HEAD would run GET and use a click for an answer that has no body.
export const HEAD: RequestHandler = async (event) => {
  const { status } = await answer(event, peek, event.locals.visit);
  return new Response(null, { status });
};
