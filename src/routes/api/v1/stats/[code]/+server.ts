import { readStatistics } from '$lib/server/features/statistics/statistics';
import { readQuery, respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params, url }) =>
  respond(await readStatistics(locals.app, locals.caller, params.code, readQuery(url)));
