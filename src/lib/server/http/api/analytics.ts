import type { RequestEvent } from '@sveltejs/kit';
import { readAnalytics } from '../../features/statistics/analytics';
import { analyticsCsv } from '../../formats/analytics-csv';
import { attachment } from '../server/headers';
import { readQuery, respond } from './respond';

export async function analyticsResponse({ locals, url }: RequestEvent): Promise<Response> {
  const query = readQuery(url);
  const result = await readAnalytics(locals.app, locals.caller, query);
  if (!result.ok || query.format !== 'csv') return respond(result);
  const headers = {
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': attachment(`clicks-${result.value.from}-to-${result.value.to}.csv`),
  };
  return new Response(analyticsCsv(result.value), { headers });
}
