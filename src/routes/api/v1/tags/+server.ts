import { listTags } from '$lib/server/features/links/batch';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listTags);
