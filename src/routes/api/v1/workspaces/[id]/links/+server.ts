import { adoptLink } from '$lib/server/features/transfer/adopt';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(adoptLink);
