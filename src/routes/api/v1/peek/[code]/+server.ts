import { peek } from '$lib/server/features/visits/peek';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await peek(locals.app, locals.caller, params.code, locals.visit));
