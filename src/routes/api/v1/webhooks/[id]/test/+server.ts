import { testWebhook } from '$lib/server/features/webhooks/deliveries';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async ({ locals, params }) =>
  respond(await testWebhook(locals.app, locals.caller, params.id));
