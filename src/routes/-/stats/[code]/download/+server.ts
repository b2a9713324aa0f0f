import { withToken } from '$lib/server/features/access/credentials';
import { readForm } from '$lib/server/http/api/body';
import { failureResponse } from '$lib/server/http/api/respond';
import { readToken } from '$lib/server/http/forms/manage-form';
import { GET as exportFile } from '../../../../api/v1/stats/[code]/export/+server';
import type { RequestHandler } from './$types';

/** The API's export, with the token in a form: a browser's list of downloads remembers each address. */
export const POST: RequestHandler = async (event) => {
  const { locals, request } = event;
  if (request.headers.has('content-type')) {
    const form = await readForm(request);
    if (!form.ok) return failureResponse(form);
    locals.caller = await withToken(locals.app, locals.caller, readToken(form.value));
  }
  return exportFile({ ...event, route: { id: '/api/v1/stats/[code]/export' } });
};
