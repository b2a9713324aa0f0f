import { unshorten } from '$lib/server/features/visits/unshorten';
import { readQuery, respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, url }) =>
  respond(await unshorten(locals.app, locals.caller, readQuery(url), locals.visit));
