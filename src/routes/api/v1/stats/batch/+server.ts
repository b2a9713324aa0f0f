import { readStatistics, readStatisticsBatch } from '$lib/server/features/statistics/statistics';
import { readQuery, respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async (event) => respond(await withBody(event, readStatisticsBatch), 207);

// This path is also the statistics of the link whose code is "batch".
export const GET: RequestHandler = async ({ locals, url }) =>
  respond(await readStatistics(locals.app, locals.caller, 'batch', readQuery(url)));
