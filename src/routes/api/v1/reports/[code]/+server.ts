import { dismissReports, reportLink } from '$lib/server/features/abuse/reports';
import { serve } from '$lib/server/http/api/serve';

export const POST = serve(reportLink);
export const DELETE = serve(dismissReports);
