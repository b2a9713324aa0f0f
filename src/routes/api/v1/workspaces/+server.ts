import { createWorkspace, listWorkspaces } from '$lib/server/features/workspaces/workspaces';
import { respond, withBodyOnce } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals }) =>
  respond(await listWorkspaces(locals.app, locals.caller));

export const POST: RequestHandler = async (event) => respond(await withBodyOnce(event, createWorkspace), 201);
