import { deleteWorkspace, editWorkspace, readWorkspace } from '$lib/server/features/workspaces/workspaces';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await readWorkspace(locals.app, locals.caller, params.id));

export const PATCH: RequestHandler = async (event) =>
  respond(await withBody(event, (app, caller, input) => editWorkspace(app, caller, event.params.id, input)));

export const DELETE: RequestHandler = async ({ locals, params }) =>
  respond(await deleteWorkspace(locals.app, locals.caller, params.id));
