import { replaceSecret } from '$lib/server/features/webhooks/webhooks';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(replaceSecret);
