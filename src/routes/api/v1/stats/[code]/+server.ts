import { readStatistics } from '$lib/server/features/statistics/statistics';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(readStatistics);
