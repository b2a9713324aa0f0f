import { readMetrics } from '$lib/server/features/operating/metrics';
import { failureResponse } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';
import { orUnavailable } from '$lib/server/features/outage';

export const GET: RequestHandler = async ({ locals: { app, caller } }) => {
  const metrics = await orUnavailable(readMetrics(app, caller, {}));
  if (!metrics.ok) return failureResponse(metrics);
  return new Response(metrics.value, { headers: { 'content-type': app.metrics.registry().contentType } });
};
