import { createWebhook, listWebhooks } from '$lib/server/features/webhooks/webhooks';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listWebhooks);
export const POST = serve(createWebhook);
