import { changeLinks } from '$lib/server/features/changes/batch';
import { editLink, readLink } from '$lib/server/features/links/manage';
import { deleteByCode } from '$lib/server/http/api/delete-by-code';
import { readIfMatch, respondWithTag } from '$lib/server/http/api/entity-tags';
import { methodRefusal } from '$lib/server/http/api/respond';
import { answer, callOperation } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async (event) => respondWithTag(await callOperation(event, readLink));

export const PATCH: RequestHandler = async (event) =>
  respondWithTag(await callOperation(event, editLink, readIfMatch(event.request)));

export const DELETE: RequestHandler = (event) => deleteByCode(event, event.params.code);

// `batch` is also a code, which a route of its own would take from the other methods.
export const POST: RequestHandler = (event) =>
  event.params.code === 'batch'
    ? answer(event, changeLinks)
    : methodRefusal('POST', 'GET, HEAD, PATCH, DELETE');
