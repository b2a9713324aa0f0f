import type { RequestEvent } from '@sveltejs/kit';
import { drawQrCode, type QrFormat } from '../../features/links/qr';
import { failureResponse } from './respond';
import { callOperation } from './serve';

const CONTENT_TYPES = { png: 'image/png', svg: 'image/svg+xml' };

export async function qrResponse(event: RequestEvent<{ code: string }>, format: QrFormat): Promise<Response> {
  const image = await callOperation(event, drawQrCode, format);
  if (!image.ok) return failureResponse(image);
  const headers = new Headers({
    'content-type': CONTENT_TYPES[format],
    'content-length': String(Buffer.byteLength(image.value)),
    // The admin may replace the logo.
    'cache-control':
      event.url.searchParams.get('logo') === 'true' ? 'public, max-age=60' : 'public, max-age=86400',
  });
  // The short link is then built from these, and a shared cache must not serve one host's image for another.
  if (event.locals.app.config.ORIGIN === undefined)
    headers.set('vary', 'Host, X-Forwarded-Host, X-Forwarded-Proto');
  return new Response(image.value, { headers });
}
