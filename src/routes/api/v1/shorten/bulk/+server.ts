import { shortenBulk } from '$lib/server/features/links/shorten-bulk';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(shortenBulk);
