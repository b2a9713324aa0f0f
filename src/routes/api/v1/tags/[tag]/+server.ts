import { removeTag, renameTag } from '$lib/server/features/changes/batch';
import { serve } from '$lib/server/http/api/serve';

export const PATCH = serve(renameTag);
export const DELETE = serve(removeTag);
