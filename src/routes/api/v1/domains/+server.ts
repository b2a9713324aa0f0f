import { addDomain, listDomains } from '$lib/server/features/domains/domains';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals }) =>
  respond(await listDomains(locals.app, locals.caller));

export const POST: RequestHandler = async (event) => respond(await withBody(event, addDomain), 201);
