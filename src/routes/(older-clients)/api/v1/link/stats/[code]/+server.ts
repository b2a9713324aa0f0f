import { json } from '@sveltejs/kit';
import { NO_SUCH_LINK } from '$lib/domain/result';
import type { TargetStatistics } from '$lib/domain/schemas/older-clients';
import { findLink } from '$lib/server/features/find-link';
import { shortUrlOf } from '$lib/server/features/owner-view';
import { readStatistics } from '$lib/server/features/statistics';
import { failureResponse } from '$lib/server/http/api';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals: { app, caller }, params }) => {
  const statistics = await readStatistics(app, caller, params.code);
  if (!statistics.ok) return failureResponse(statistics);
  const { code, originalUrl, clicks, createdAt } = statistics.value;
  const link = await findLink(app, code);
  if (link === null) return failureResponse(NO_SUCH_LINK);
  return json({
    short_url: shortUrlOf(app, caller, link),
    target_url: originalUrl,
    visits_count: clicks,
    created_at: createdAt,
  } satisfies TargetStatistics);
};
