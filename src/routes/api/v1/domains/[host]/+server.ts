import { deleteDomain, editDomain } from '$lib/server/features/domains/domains';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const PATCH: RequestHandler = async (event) =>
  respond(await withBody(event, (app, caller, input) => editDomain(app, caller, event.params.host, input)));

export const DELETE: RequestHandler = async ({ locals, params }) =>
  respond(await deleteDomain(locals.app, locals.caller, params.host));
