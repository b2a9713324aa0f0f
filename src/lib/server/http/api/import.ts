import type { RequestEvent } from '@sveltejs/kit';
import { failure, success, type Result } from '$lib/domain/result';
import { can } from '../../features/access/permissions';
import { importFile } from '../../features/transfer/import-file';
import { allowSlowBody, setBusy } from '../server/timeouts';
import { progressResponse } from './progress';
import { failureResponse, respond, streamedBody } from './respond';
import { callOperation } from './serve';

const BROKE_OFF = failure('invalid_input', 'The file broke off before its end. Send it again.');

type Source = AsyncIterator<Uint8Array> | undefined;

/** SvelteKit drops a body that has no Content-Type, which is how `curl -T` sends a file. */
function sourceOf({ request, platform }: RequestEvent): Source {
  const body = (request.body ?? platform?.req) as AsyncIterable<Uint8Array> | undefined;
  return body?.[Symbol.asyncIterator]();
}

/** Leaving this early leaves the source open: closing it would destroy the socket before the refusal is sent. */
async function* partsOf(source: Source): AsyncIterable<Result<Uint8Array>> {
  try {
    for (let part = await source?.next(); part && !part.done; part = await source?.next()) {
      yield success(part.value);
    }
  } catch {
    yield BROKE_OFF;
  }
}

/** Goes out at once, but ends only when the rest of the body is thrown away: many clients read nothing before. */
async function earlyAnswer(response: Response, source: Source): Promise<Response> {
  const bytes = new Uint8Array(await response.arrayBuffer());
  async function* body(): AsyncIterable<Uint8Array> {
    yield bytes;
    for await (const part of partsOf(source)) if (!part.ok) return;
  }
  return new Response(streamedBody(body()), response);
}

/** Takes the request's body as a file to import. A failure before the first rows has its own status. */
export async function importResponse(event: RequestEvent): Promise<Response> {
  const { request, locals, platform } = event;
  const source = sourceOf(event);
  const socket = platform?.req.socket;
  if (platform && can(locals.caller, 'importLargeFiles')) allowSlowBody(platform.req);

  return progressResponse(
    event,
    (onProgress) =>
      callOperation(event, importFile, {
        body: partsOf(source),
        declaredBytes: Number(request.headers.get('content-length')),
        onArrival: () => socket && setBusy(socket, true),
        onProgress,
      }).finally(() => socket && setBusy(socket, false)),
    (result) => (result.ok ? respond(result) : earlyAnswer(failureResponse(result), source)),
  );
}
