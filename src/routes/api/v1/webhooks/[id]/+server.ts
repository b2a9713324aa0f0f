import { deleteWebhook, editWebhook } from '$lib/server/features/webhooks/webhooks';
import { serve } from '$lib/server/http/api/serve';

export const PATCH = serve(editWebhook);
export const DELETE = serve(deleteWebhook);
