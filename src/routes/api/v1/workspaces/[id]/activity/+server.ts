import { listActivity } from '$lib/server/features/changes/activity';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listActivity);
