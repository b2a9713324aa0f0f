import { openLiveFeed } from '$lib/server/features/statistics/live';
import { failureResponse, readQuery } from '$lib/server/http/api/respond';
import { eventStreamResponse } from '$lib/server/http/api/event-stream';
import type { RequestHandler } from './$types';

// The same as in the API, which takes no session cookie.
export const GET: RequestHandler = async (event) => {
  const { locals, params, url } = event;
  const feed = await openLiveFeed(locals.app, locals.caller, params.code, readQuery(url));
  return feed.ok ? eventStreamResponse(event, feed.value) : failureResponse(feed);
};
