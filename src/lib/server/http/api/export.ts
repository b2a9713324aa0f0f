import { error, type RequestEvent } from '@sveltejs/kit';
import { statusOf } from '$lib/domain/result';
import { EXPORT_TYPES } from '$lib/domain/transfer/export-formats';
import { exportLinks } from '../../features/transfer/export-links';
import { attachment } from '../server/headers';
import { failureResponse, streamedBody } from './respond';
import { callOperation } from './serve';

export async function exportResponse(event: RequestEvent): Promise<Response> {
  const result = await callOperation(event, exportLinks);
  // Someone who followed a page's link reads the reason as a page.
  if (
    !result.ok &&
    event.route.id?.startsWith('/-/') &&
    event.request.headers.get('accept')?.includes('text/html')
  )
    error(statusOf(result), `Nothing was exported. ${result.message}`);
  if (!result.ok) return failureResponse(result);
  const { format, fileName, text } = result.value;
  const headers = {
    'content-type': `${EXPORT_TYPES[format]}; charset=utf-8`,
    'content-disposition': attachment(fileName),
  };
  return new Response(streamedBody(text), { headers });
}
