import { listReports } from '$lib/server/features/abuse/reports';
import { readQuery, respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, url }) =>
  respond(await listReports(locals.app, locals.caller, readQuery(url)));
