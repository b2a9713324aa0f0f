import { readTrending } from '$lib/server/features/statistics/trending';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(readTrending);
