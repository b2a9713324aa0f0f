import { dismissMissing, listMissing } from '$lib/server/features/transfer/missing';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listMissing);
export const DELETE = serve(dismissMissing);
