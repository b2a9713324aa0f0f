import { shortenUtm } from '$lib/server/features/shorten';
import { respond, withBody } from '$lib/server/http/api';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async (event) => respond(await withBody(event, shortenUtm), 201);
