import { listTrash, emptyTrash } from '$lib/server/features/changes/trash';
import { deleteByCode, ownsLinkNamed } from '$lib/server/http/api/delete-by-code';
import { answer, serve } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const GET = serve(listTrash);

// `trash` is also a code, and the short form of a delete has this path.
export const DELETE: RequestHandler = async (event) =>
  (await ownsLinkNamed(event, 'trash')) ? deleteByCode(event, 'trash') : answer(event, emptyTrash);
