import { listTags } from '$lib/server/features/changes/batch';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listTags);
