import { addDomain, listDomains } from '$lib/server/features/domains/domains';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listDomains);
export const POST = serve(addDomain);
