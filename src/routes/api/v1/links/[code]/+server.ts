import { changeLinks } from '$lib/server/features/links/batch';
import { editLink, readLink } from '$lib/server/features/links/manage';
import { deleteByCode } from '$lib/server/http/api/delete-by-code';
import { readIfMatch, respondWithTag } from '$lib/server/http/api/entity-tags';
import { methodRefusal, respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respondWithTag(await readLink(locals.app, locals.caller, params.code));

export const PATCH: RequestHandler = async (event) =>
  respondWithTag(
    await withBody(event, (app, caller, input) =>
      editLink(app, caller, event.params.code, input, readIfMatch(event.request)),
    ),
  );

export const DELETE: RequestHandler = (event) => deleteByCode(event, event.params.code);

// `batch` is also a code, which a route of its own would take from the other methods.
export const POST: RequestHandler = async (event) =>
  event.params.code === 'batch'
    ? respond(await withBody(event, changeLinks), 207)
    : methodRefusal('POST', 'GET, HEAD, PATCH, DELETE');
