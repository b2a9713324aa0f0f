import type { OwnerView } from '$lib/domain/links/responses';
import type { Versions } from '$lib/domain/links/settings';
import { success, type Result } from '$lib/domain/result';
import type { Expected } from '../../features/links/versions';
import { respond } from './respond';

/** The tag starts with the version. The rest keeps `If-None-Match` from hiding new clicks or a new state. */
export function respondWithTag(result: Result<OwnerView & Versions>): Response {
  if (!result.ok) return respond(result);
  const { version, seen, ...link } = result.value;
  const response = respond(success(link));
  response.headers.set('etag', `"${version}.${link.clicks}.${link.state}"`);
  return response;
}

/** Reads only each tag's version: clicks are no conflict, and a proxy that compresses adds `W/` or a suffix. */
export function readIfMatch({ headers }: Request): Expected {
  const tags = headers.get('if-match');
  if (tags === null || tags === '*') return {};
  return { versions: tags.split(',').map((tag) => /^\s*(?:W\/)?"?(\w*)/.exec(tag)?.[1] ?? '') };
}
