import { listTags } from '$lib/server/features/links/batch';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals }) => respond(await listTags(locals.app, locals.caller));
