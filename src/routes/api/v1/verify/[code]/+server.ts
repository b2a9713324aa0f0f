import { expand } from '$lib/server/features/visits/gate';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async (event) =>
  respond(
    await withBody(event, (app, caller, input) =>
      expand(app, caller, event.params.code, event.locals.visit, input),
    ),
  );
