import { readStatistics } from '$lib/server/features/statistics';
import { respond } from '$lib/server/http/api';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, params }) =>
  respond(await readStatistics(locals.app, params.code));
