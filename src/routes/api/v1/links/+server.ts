import { listLinks } from '$lib/server/features/links/lists/search-links';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listLinks);
