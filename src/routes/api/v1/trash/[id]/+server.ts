import { purgeLink } from '$lib/server/features/changes/trash';
import { serve } from '$lib/server/http/api/serve';

export const DELETE = serve(purgeLink);
