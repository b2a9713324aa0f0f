// What the routes for older clients share. They answer without an envelope, and fail as the API does.
import { json } from '@sveltejs/kit';
import { failure, type Failure } from '$lib/domain/result';
import { shortenOwnerless } from '../../features/links/ownerless';
import { failureResponse } from '../api/respond';

/** Some of these routes create on a GET, which a HEAD request or a prefetch must not set off. */
export function nothingCreated(): Response {
  return new Response(null, { status: 204 });
}

/** Refuses, calling the field at fault what this client calls it. */
export function refuse(refusal: Failure, names: Record<string, string>): Response {
  return failureResponse({ ...refusal, field: names[refusal.field ?? ''] ?? refusal.field });
}

/** The URL that follows a route's name in the path. One that was not encoded is taken as it stands. */
export function urlInPath(text: string, search = ''): string {
  return text.includes('/') ? text + search : decodeURIComponent(text);
}

export async function claimCustom(
  { app, caller }: App.Locals,
  url: string,
  shortId: string,
): Promise<Response> {
  if (shortId === '')
    return failureResponse(failure('invalid_alias', 'shortId is empty. Give an alias.', 'shortId'));
  const link = await shortenOwnerless(app, caller, {}, { url, customAlias: shortId, redirect_status: 301 });
  if (link.ok) return json(link.value.code);
  return link.reason === 'alias_taken' ? json(0) : refuse(link, { customAlias: 'shortId' });
}
