import { createKey, listKeys } from '$lib/server/features/workspaces/keys';
import { respond, withBodyOnce } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await listKeys(locals.app, locals.caller, params.id));

export const POST: RequestHandler = async (event) =>
  respond(
    await withBodyOnce(event, (app, caller, input) => createKey(app, caller, event.params.id, input)),
    201,
  );
