import { testWebhook } from '$lib/server/features/webhooks/deliveries';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(testWebhook);
