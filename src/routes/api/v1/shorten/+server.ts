import { shorten } from '$lib/server/features/links/shorten';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(shorten);
