import { peek } from '$lib/server/features/visits/peek';
import { answer } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = (event) => answer(event, peek, event.locals.visit);
