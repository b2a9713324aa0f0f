import { NO_SUCH_ROUTE } from '$lib/domain/result';
import { failureResponse } from '$lib/server/http/api/respond';
import { deleteByCode } from '$lib/server/http/api/delete-by-code';
import type { RequestHandler } from './$types';

export const DELETE: RequestHandler = (event) => deleteByCode(event, event.params.code);

// With any other method, this path is a misspelt route rather than a link.
export const fallback: RequestHandler = () => failureResponse(NO_SUCH_ROUTE);
