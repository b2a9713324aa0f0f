import { json, type RequestEvent } from '@sveltejs/kit';
import { failure } from '$lib/domain/result';
import { wellKnownFile } from '../../features/domains/serving';
import { failureResponse } from './respond';

/** Android and iOS take these only as JSON, so they are served as that even when they were given as text. */
const JSON_FILES = ['assetlinks.json', 'apple-app-site-association'];

export function wellKnownResponse({ locals, params }: RequestEvent<{ name: string }>): Response {
  const file = wellKnownFile(locals.app, locals.caller, params.name);
  if (file === undefined) return failureResponse(failure('not_found', 'This domain has no such file.'));
  const headers = { 'access-control-allow-origin': '*' };
  if (typeof file !== 'string') return json(file, { headers });
  const type = JSON_FILES.includes(params.name) ? 'application/json' : 'text/plain; charset=utf-8';
  return new Response(file, { headers: { ...headers, 'content-type': type } });
}
