import { json, type RequestEvent } from '@sveltejs/kit';
import { failure } from '$lib/domain/result';
import { wellKnownFile } from '../../features/domains/serving';
import { failureResponse } from './respond';

export function wellKnownResponse({ locals, params }: RequestEvent<{ name: string }>): Response {
  const file = wellKnownFile(locals.app, locals.caller, params.name);
  if (file === undefined) return failureResponse(failure('not_found', 'This domain has no such file.'));
  const headers = { 'access-control-allow-origin': '*' };
  if (typeof file !== 'string') return json(file, { headers });
  return new Response(file, { headers: { ...headers, 'content-type': 'text/plain; charset=utf-8' } });
}
