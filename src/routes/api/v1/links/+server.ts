import { searchLinks } from '$lib/server/features/links/search-links';
import { readQuery, respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals, url }) =>
  respond(await searchLinks(locals.app, locals.caller, readQuery(url)));
