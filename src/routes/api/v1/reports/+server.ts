import { listReports } from '$lib/server/features/abuse/reports';
import { serve } from '$lib/server/http/api/serve';

export const GET = serve(listReports);
