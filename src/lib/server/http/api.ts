import { json, type RequestEvent } from '@sveltejs/kit';
import { REASONS, type Failure, type Result } from '$lib/domain/result';
import type { Caller, Services } from '../features/services';
import { readJson } from './body';

export function failureResponse({ reason, message, field, retryAfterSeconds }: Failure): Response {
  const [status, error] = REASONS[reason];
  const headers = new Headers();
  if (retryAfterSeconds !== undefined) headers.set('retry-after', String(retryAfterSeconds));
  return json({ error, message, reason, field }, { status, headers });
}

export function respond(result: Result<unknown>, status = 200): Response {
  return result.ok ? json({ status: 'success', data: result.value }, { status }) : failureResponse(result);
}

/** Calls a feature with the request's JSON body. */
export async function withBody<T>(
  { request, locals }: RequestEvent,
  feature: (services: Services, caller: Caller, input: unknown) => Promise<Result<T>>,
): Promise<Result<T>> {
  const body = await readJson(request);
  return body.ok ? feature(locals.app, locals.caller, body.value) : body;
}
