import { adoptLink } from '$lib/server/features/transfer/adopt';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async (event) =>
  respond(await withBody(event, (app, caller, input) => adoptLink(app, caller, event.params.id, input)));
