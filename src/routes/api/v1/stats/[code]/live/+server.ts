import { openLiveFeed } from '$lib/server/features/statistics/live';
import { eventStreamResponse } from '$lib/server/http/api/event-stream';
import { failureResponse } from '$lib/server/http/api/respond';
import { callOperation } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async (event) => {
  const feed = await callOperation(event, openLiveFeed);
  return feed.ok ? eventStreamResponse(event, feed.value) : failureResponse(feed);
};
