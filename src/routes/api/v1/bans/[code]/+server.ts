import { setBan } from '$lib/server/features/abuse/ban';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async ({ locals, params }) =>
  respond(await setBan(locals.app, locals.caller, params.code, true));

export const DELETE: RequestHandler = async ({ locals, params }) =>
  respond(await setBan(locals.app, locals.caller, params.code, false));
