import { shortenUtm } from '$lib/server/features/links/shorten';
import { respond, withBodyOnce } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async (event) => respond(await withBodyOnce(event, shortenUtm), 201);
