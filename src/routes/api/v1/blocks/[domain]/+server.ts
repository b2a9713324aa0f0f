import { liftBlock } from '$lib/server/features/abuse/blocks';
import { serve } from '$lib/server/http/api/serve';

export const DELETE = serve(liftBlock);
