import { createWorkspace, listWorkspaces } from '$lib/server/features/workspaces/workspaces';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listWorkspaces);
export const POST = serve(createWorkspace);
