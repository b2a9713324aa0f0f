import { unshorten } from '$lib/server/features/visits/unshorten';
import { answer } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = (event) => answer(event, unshorten, event.locals.visit);
