import { editLink, readLink } from '$lib/server/features/links/manage';
import { respond, withBody } from '$lib/server/http/api/respond';
import { deleteByCode } from '$lib/server/http/api/delete-by-code';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await readLink(locals.app, locals.caller, params.code));

export const PATCH: RequestHandler = async (event) =>
  respond(await withBody(event, (app, caller, input) => editLink(app, caller, event.params.code, input)));

export const DELETE: RequestHandler = (event) => deleteByCode(event, event.params.code);
