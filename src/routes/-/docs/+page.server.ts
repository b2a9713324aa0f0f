import { openApiDocument } from '$lib/server/http/openapi/document';
import type { PageServerLoad } from './$types';
import { toReference } from './reference';

export const load: PageServerLoad = ({ locals }) => ({
  reference: toReference(
    openApiDocument(locals.caller.origin, locals.app.config.SITE_NAME, locals.app.config.FEATURES_OFF),
  ),
});
