import { revokeKey } from '$lib/server/features/workspaces/keys';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const DELETE: RequestHandler = async ({ locals, params }) =>
  respond(await revokeKey(locals.app, locals.caller, params.id, params.keyId));
