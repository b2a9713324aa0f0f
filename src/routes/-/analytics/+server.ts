// The same as in the API, which takes no session cookie.
import { withToken } from '$lib/server/features/access/credentials';
import { analyticsResponse } from '$lib/server/http/api/analytics';
import { readForm } from '$lib/server/http/api/body';
import { failureResponse } from '$lib/server/http/api/respond';
import { readToken } from '$lib/server/http/forms/manage-form';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = analyticsResponse;

/** With the token in a form: a browser's list of downloads remembers each address. */
export const POST: RequestHandler = async (event) => {
  const { locals, request } = event;
  if (request.headers.has('content-type')) {
    const form = await readForm(request);
    if (!form.ok) return failureResponse(form);
    locals.caller = await withToken(locals.app, locals.caller, readToken(form.value));
  }
  return analyticsResponse(event);
};
