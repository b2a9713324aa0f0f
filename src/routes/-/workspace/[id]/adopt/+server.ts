import { confinedTo } from '$lib/server/features/access';
import { adoptLink } from '$lib/server/features/transfer/adopt';
import { respond, withBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

/** The API's adoption, by session. Only the token may prove the link: a saved code may be someone else's by now. */
export const POST: RequestHandler = async (event) => {
  const { id } = event.params;
  return respond(
    await withBody(event, (app, caller, input) => adoptLink(app, confinedTo(caller, id), id, input)),
  );
};
