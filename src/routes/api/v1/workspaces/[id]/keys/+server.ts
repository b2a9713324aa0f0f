import { createKey, listKeys } from '$lib/server/features/workspaces/keys';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listKeys);
export const POST = serve(createKey);
