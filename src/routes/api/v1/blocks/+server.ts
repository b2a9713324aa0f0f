import { blockDomain, listBlocks } from '$lib/server/features/abuse/blocks';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals }) => respond(await listBlocks(locals.app, locals.caller));

export const POST: RequestHandler = async (event) => respond(await withBody(event, blockDomain), 201);
