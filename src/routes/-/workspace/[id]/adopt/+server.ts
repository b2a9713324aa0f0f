import { confinedTo } from '$lib/server/features/access/credentials';
import { adoptLink } from '$lib/server/features/transfer/adopt';
import { answer } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

/** The API's adoption, by session. Only the token may prove the link: a saved code may be someone else's by now. */
export const POST: RequestHandler = (event) => {
  event.locals.caller = confinedTo(event.locals.caller, event.params.id);
  return answer(event, adoptLink);
};
