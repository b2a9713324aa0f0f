import { readStatistics, readStatisticsBatch } from '$lib/server/features/statistics/statistics';
import { answer, serve } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const POST = serve(readStatisticsBatch);

// This path is also the statistics of the link whose code is "batch".
export const GET: RequestHandler = (event) => answer({ ...event, params: { code: 'batch' } }, readStatistics);
