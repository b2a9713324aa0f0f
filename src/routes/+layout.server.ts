import type { LayoutServerLoad } from './$types';

// Notices are rendered once and served to everyone, so nothing here may depend on the request.
export const load: LayoutServerLoad = ({ locals }) => ({ siteName: locals.app.config.SITE_NAME });
