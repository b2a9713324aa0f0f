import { json } from '@sveltejs/kit';
import type { TargetStatistics } from '$lib/server/operations/older-schema';
import { readStatistics } from '$lib/server/features/statistics/statistics';
import { failureResponse } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals: { app, caller }, params }) => {
  const statistics = await readStatistics(app, caller, params);
  if (!statistics.ok) return failureResponse(statistics);
  const { shortUrl, originalUrl, clicks, createdAt } = statistics.value;
  return json({
    short_url: shortUrl,
    target_url: originalUrl,
    visits_count: clicks,
    created_at: createdAt,
  } satisfies TargetStatistics);
};
