import { restoreLink } from '$lib/server/features/changes/trash';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(restoreLink);
