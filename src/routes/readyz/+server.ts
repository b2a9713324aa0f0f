import { json } from '@sveltejs/kit';
import { redisAnswers } from '$lib/server/features/operating/housekeeping';
import { UNAVAILABLE } from '$lib/server/features/outage';
import { failureResponse } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals }) =>
  (await redisAnswers(locals.app)) ? json({ status: 'ok' }) : failureResponse(UNAVAILABLE);
