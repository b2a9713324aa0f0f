import { json } from '@sveltejs/kit';
import { failure, failureBodyOf, statusOf, type Failure, type Result } from '$lib/domain/result';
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
