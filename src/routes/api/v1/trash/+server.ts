import { listTrash, emptyTrash } from '$lib/server/features/changes/trash';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listTrash);
export const DELETE = serve(emptyTrash);
