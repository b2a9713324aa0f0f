import { error } from '@sveltejs/kit';
import { failure } from '$lib/domain/result';
import { failureResponse } from '$lib/server/http/api/respond';
import { attachment } from '$lib/server/http/server/headers';
import { qrResponse } from '$lib/server/http/api/qr';
import type { RequestHandler } from './$types';

/** The API's image as an attachment, so that a form can download it without JavaScript. */
export const GET: RequestHandler = async (event) => {
  const { code, format } = event.params;
  if (format !== 'png' && format !== 'svg') {
    return failureResponse(failure('not_found', 'A QR code comes as png or svg.', 'format'));
  }
  const response = await qrResponse(event, format);
  // Without JavaScript, this is where a person learns that the colours are the same.
  if (response.status === 400 && event.request.headers.get('accept')?.includes('text/html'))
    error(400, ((await response.json()) as { message: string }).message);
  if (response.ok)
    response.headers.set('content-disposition', attachment(`${code.replaceAll('/', '-')}.${format}`));
  return response;
};
