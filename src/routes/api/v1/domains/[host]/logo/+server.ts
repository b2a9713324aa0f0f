import { deleteLogo, putLogo } from '$lib/server/features/domains/logos';
import { readBytes } from '$lib/server/http/api/body';
import { answer, serve } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const PUT: RequestHandler = (event) => answer(event, putLogo, () => readBytes(event.request));
export const DELETE = serve(deleteLogo);
