import { failure } from '$lib/domain/result';
import { failureResponse } from '$lib/server/http/api/respond';
import { claimCustom, nothingCreated, urlInPath } from '$lib/server/http/adapters/older-clients';
import type { RequestHandler } from './$types';

/** The last separator counts: a URL may hold one, and an alias cannot. */
const PAIR = /^\/[^/]+\/(.*)(?::|%3a){3}69(.*)$/i;
const NO_PAIR = failure('invalid_input', 'Write the path as /custom/<encoded URL>:::69<shortId>.');

export const GET: RequestHandler = async ({ locals, url }) => {
  if (locals.visit.speculative) return nothingCreated();
  const [, first, second] = PAIR.exec(url.pathname) ?? [];
  if (first === undefined || second === undefined) return failureResponse(NO_PAIR);
  return claimCustom(locals, urlInPath(first), decodeURIComponent(second));
};
