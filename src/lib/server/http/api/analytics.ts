import type { RequestEvent } from '@sveltejs/kit';
import { readAnalytics } from '../../features/statistics/analytics';
import { analyticsCsv } from '../../formats/analytics-csv';
import { attachment } from '../server/headers';
import { readQuery, respond } from './respond';

/** A CSV always comes as a download, and so does the answer to a form. */
export async function analyticsResponse({ locals, url, request }: RequestEvent): Promise<Response> {
  const query = readQuery(url);
  const result = await readAnalytics(locals.app, locals.caller, { input: query });
  if (!result.ok || (query.format !== 'csv' && request.method !== 'POST')) return respond(result);
  const response =
    query.format === 'csv'
      ? new Response(analyticsCsv(result.value), { headers: { 'content-type': 'text/csv; charset=utf-8' } })
      : respond(result);
  response.headers.set(
    'content-disposition',
    attachment(`clicks-${result.value.from}-to-${result.value.to}.${query.format ?? 'json'}`),
  );
  return response;
}
