import { json } from '@sveltejs/kit';
import { shortenShared } from '$lib/server/features/links/ownerless';
import { failureResponse } from '$lib/server/http/api/respond';
import { nothingCreated, urlInPath } from '$lib/server/http/adapters/older-clients';
import type { RequestHandler } from './$types';

/** A final slash belongs to the destination. */
export const trailingSlash = 'ignore';

export const GET: RequestHandler = async ({ locals, url }) => {
  if (locals.visit.speculative) return nothingCreated();
  const typed = urlInPath(url.pathname.replace(/^\/[^/]+\/?/, ''), url.search);
  const link = await shortenShared(locals.app, locals.caller, { url: typed });
  return link.ok ? json(link.value.code) : failureResponse(link);
};
