import { verify } from '$lib/server/features/visits/gate';
import { answer } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = (event) => answer(event, verify, event.locals.visit);
