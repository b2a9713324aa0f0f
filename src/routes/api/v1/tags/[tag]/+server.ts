import { removeTag, renameTag } from '$lib/server/features/links/batch';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const PATCH: RequestHandler = async (event) =>
  respond(await withBody(event, (app, caller, input) => renameTag(app, caller, event.params.tag, input)));

export const DELETE: RequestHandler = async ({ locals, params }) =>
  respond(await removeTag(locals.app, locals.caller, params.tag));
