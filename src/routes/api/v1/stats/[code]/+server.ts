import { withToken } from '$lib/server/features/access';
import { readStatistics } from '$lib/server/features/statistics';
import { respond } from '$lib/server/http/api';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals: { app, caller }, params, url }) =>
  respond(await readStatistics(app, withToken(app, caller, url.searchParams.get('token')), params.code));
