import { readCheck } from '$lib/server/features/checks/checks';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(readCheck);
