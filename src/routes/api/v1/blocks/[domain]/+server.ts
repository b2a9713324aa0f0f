import { liftBlock } from '$lib/server/features/abuse/blocks';
import { respond } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const DELETE: RequestHandler = async ({ locals, params }) =>
  respond(await liftBlock(locals.app, locals.caller, params.domain));
