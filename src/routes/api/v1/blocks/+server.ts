import { blockDomain, listBlocks } from '$lib/server/features/abuse/blocks';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listBlocks);
export const POST = serve(blockDomain);
