import { deleteWebhook, editWebhook } from '$lib/server/features/webhooks/webhooks';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const PATCH: RequestHandler = async (event) =>
  respond(await withBody(event, (app, caller, input) => editWebhook(app, caller, event.params.id, input)));

export const DELETE: RequestHandler = async ({ locals, params }) =>
  respond(await deleteWebhook(locals.app, locals.caller, params.id));
