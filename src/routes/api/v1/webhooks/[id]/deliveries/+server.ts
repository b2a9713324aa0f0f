import { listDeliveries } from '$lib/server/features/webhooks/deliveries';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await listDeliveries(locals.app, locals.caller, params.id));
