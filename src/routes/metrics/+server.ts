import { readMetrics } from '$lib/server/features/operating/metrics';
import { failureResponse } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals: { app, caller } }) => {
  const metrics = await readMetrics(app, caller);
  if (!metrics.ok) return failureResponse(metrics);
  return new Response(metrics.value, { headers: { 'content-type': app.metrics.registry().contentType } });
};
