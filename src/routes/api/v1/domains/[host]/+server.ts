import { deleteDomain, editDomain } from '$lib/server/features/domains/domains';
import { serve } from '$lib/server/http/api/serve';

export const PATCH = serve(editDomain);
export const DELETE = serve(deleteDomain);
