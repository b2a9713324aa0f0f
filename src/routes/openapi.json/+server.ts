import { json } from '@sveltejs/kit';
import { openApiDocument } from '$lib/server/http/openapi/document';
import { CORS_HEADERS } from '$lib/server/http/server/headers';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = ({ locals }) =>
  json(openApiDocument(locals.caller.origin, locals.app.config.SITE_NAME, locals.app.config.FEATURES_OFF), {
    headers: CORS_HEADERS,
  });
