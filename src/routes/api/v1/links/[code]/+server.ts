import { editLink, readLink } from '$lib/server/features/manage';
import { respond, withBody } from '$lib/server/http/api';
import { deleteByCode } from '$lib/server/http/delete-by-code';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await readLink(locals.app, locals.caller, params.code));

export const PATCH: RequestHandler = async (event) =>
  respond(await withBody(event, (app, caller, input) => editLink(app, caller, event.params.code, input)));

export const DELETE: RequestHandler = (event) => deleteByCode(event, event.params.code);
