import { expand } from '$lib/server/features/visits/gate';
import { peek } from '$lib/server/features/visits/peek';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await expand(locals.app, locals.caller, params.code, locals.visit));

// Without this, HEAD would run GET and use a click for an answer that has no body.
export const HEAD: RequestHandler = async ({ locals, params }) => {
  const { status } = respond(await peek(locals.app, locals.caller, params.code, locals.visit));
  return new Response(null, { status });
};
