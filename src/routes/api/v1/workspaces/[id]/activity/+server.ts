import { listActivity } from '$lib/server/features/workspaces/activity';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await listActivity(locals.app, locals.caller, params.id));
