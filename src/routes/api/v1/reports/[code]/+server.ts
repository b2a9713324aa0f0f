import { dismissReports, reportLink } from '$lib/server/features/abuse/reports';
import { respond, withBodyOnce } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async (event) =>
  respond(
    await withBodyOnce(event, (app, caller, input) => reportLink(app, caller, event.params.code, input)),
    202,
  );

export const DELETE: RequestHandler = async ({ locals, params }) =>
  respond(await dismissReports(locals.app, locals.caller, params.code));
