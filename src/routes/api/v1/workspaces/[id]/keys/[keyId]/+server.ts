import { revokeKey } from '$lib/server/features/workspaces/keys';
import { serve } from '$lib/server/http/api/serve';

export const DELETE = serve(revokeKey);
