import { deleteWorkspace, editWorkspace, readWorkspace } from '$lib/server/features/workspaces/workspaces';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(readWorkspace);
export const PATCH = serve(editWorkspace);
export const DELETE = serve(deleteWorkspace);
