import { readTrending } from '$lib/server/features/statistics/trending';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals }) =>
  respond(await readTrending(locals.app, locals.caller));
