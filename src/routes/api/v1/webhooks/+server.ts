import { createWebhook, listWebhooks } from '$lib/server/features/webhooks/webhooks';
import { respond, withBodyOnce } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals }) =>
  respond(await listWebhooks(locals.app, locals.caller));

export const POST: RequestHandler = async (event) => respond(await withBodyOnce(event, createWebhook), 201);
