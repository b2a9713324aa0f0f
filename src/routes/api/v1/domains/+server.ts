import { addDomain } from '$lib/server/features/domains/domains';
import { listDomains } from '$lib/server/features/links/lists/domain-counts';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listDomains);
export const POST = serve(addDomain);
