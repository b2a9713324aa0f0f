import { error, type RequestEvent } from '@sveltejs/kit';
import { statusOf } from '$lib/domain/result';
import { exportLinks } from '../../features/transfer/export-links';
import { attachment } from '../server/headers';
import { failureResponse, streamedBody } from './respond';
import { callOperation } from './serve';

const CONTENT_TYPES = { jsonl: 'application/x-ndjson', csv: 'text/csv' };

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
    'content-type': `${CONTENT_TYPES[format]}; charset=utf-8`,
    'content-disposition': attachment(fileName),
  };
  return new Response(streamedBody(text), { headers });
}
