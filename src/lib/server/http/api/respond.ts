import { json, type RequestEvent } from '@sveltejs/kit';
import { failure, failureBodyOf, statusOf, type Failure, type Result } from '$lib/domain/result';
import { oncePerKey } from '../../features/once';
import type { Caller, Services } from '../../features/services';
import { readJson } from './body';
import { failureHeaders } from '../server/headers';

export function failureResponse(refusal: Failure): Response {
  return json(failureBodyOf(refusal), { status: statusOf(refusal), headers: failureHeaders(refusal) });
}

export function respond(result: Result<unknown>, status = 200): Response {
  return result.ok ? json({ status: 'success', data: result.value }, { status }) : failureResponse(result);
}

/** The query's parameters, for a schema to check. An empty one counts as not given. */
export function readQuery(url: URL): Record<string, string> {
  return Object.fromEntries([...url.searchParams].filter(([, value]) => value !== ''));
}

/** Calls a feature with the request's JSON body. */
export async function withBody<T>(
  { request, locals }: RequestEvent,
  feature: (services: Services, caller: Caller, input: unknown) => Promise<Result<T>>,
): Promise<Result<T>> {
  const body = await readJson(request);
  return body.ok ? feature(locals.app, locals.caller, body.value) : body;
}

/** As `withBody`, for a feature that creates something, which an `Idempotency-Key` makes safe to repeat. */
export function withBodyOnce<T>(
  event: RequestEvent,
  feature: (services: Services, caller: Caller, input: unknown) => Promise<Result<T>>,
): Promise<Result<T>> {
  const key = event.request.headers.get('idempotency-key');
  return withBody(event, (app, caller, input) =>
    oncePerKey(app, caller, key, [event.url.pathname, caller.ownDomain, caller.workspace, input], () =>
      feature(app, caller, input),
    ),
  );
}

/** A body whose next piece is made only when the client has taken the one before. A failure cuts it off. */
export function streamedBody(source: AsyncIterable<string | Uint8Array>): ReadableStream<Buffer> {
  const pieces = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      let piece = await pieces.next();
      while (piece.value === '') piece = await pieces.next();
      if (piece.done) controller.close();
      else controller.enqueue(Buffer.from(piece.value));
    },
    cancel: () => void pieces.return?.(),
  });
}

export function methodRefusal(method: string, allowed: string): Response {
  const refusal = failureResponse(
    failure('method_not_allowed', `This route takes ${allowed}, not ${method}.`),
  );
  refusal.headers.set('allow', allowed);
  return refusal;
}
