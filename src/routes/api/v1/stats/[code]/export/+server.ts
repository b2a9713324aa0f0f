import { success } from '$lib/domain/result';
import { exportStatistics } from '$lib/server/features/statistics/statistics';
import { failureResponse, respond } from '$lib/server/http/api/respond';
import { callOperation } from '$lib/server/http/api/serve';
import { attachment } from '$lib/server/http/server/headers';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async (event) => {
  const result = await callOperation(event, exportStatistics);
  if (!result.ok) return failureResponse(result);
  const { format, data } = result.value;
  const csv = ['date,clicks', ...data.clicksByDay.map(({ date, clicks }) => `${date},${clicks}`), ''].join(
    '\n',
  );
  const response =
    format === 'csv'
      ? new Response(csv, { headers: { 'content-type': 'text/csv; charset=utf-8' } })
      : respond(success(data));
  response.headers.set('content-disposition', attachment(`${data.code}-clicks.${format}`));
  return response;
};
