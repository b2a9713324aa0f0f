import { withdrawHistory } from '$lib/server/features/changes/withdraw';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(withdrawHistory);
