import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestEvent } from '@sveltejs/kit';
import { failure, failureBodyOf, success, type Result } from '$lib/domain/result';
import type { ImportSummary } from '$lib/domain/transfer/import';
import { PROGRESS_TYPE, type ImportProgress } from '$lib/domain/transfer/upload';
import { can } from '../../features/access/permissions';
import { importFile } from '../../features/transfer/import-file';
import { UNBUFFERED } from '../server/headers';
import { allowSlowBody, setBusy } from '../server/timeouts';
import { failureResponse, respond, streamedBody } from './respond';
import { callOperation } from './serve';

const PROGRESS_INTERVAL_MS = 200;
const BROKE_OFF = failure('invalid_input', 'The file broke off before its end. Send it again.');
const BUG = failure('internal', 'The import failed on our side. The server’s log says why.');
const STREAM_HEADERS = { 'content-type': PROGRESS_TYPE, ...UNBUFFERED };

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

/** The latest progress a few times a second, which also keeps a proxy from giving up, and then the envelope. */
async function* progressLines(
  latest: () => ImportProgress | undefined,
  outcome: Promise<Result<ImportSummary>>,
): AsyncIterable<Uint8Array> {
  const line = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value)}\n`);
  let result: Result<ImportSummary> | undefined;
  while (!result) {
    yield line({ progress: latest() });
    result = await Promise.race([outcome, sleep(PROGRESS_INTERVAL_MS, undefined)]);
  }
  yield line(result.ok ? { status: 'success', data: result.value } : failureBodyOf(result));
}

/** Takes the request's body as a file to import. A failure before the first rows has its own status. */
export async function importResponse(event: RequestEvent): Promise<Response> {
  const { request, locals, platform } = event;
  const source = sourceOf(event);
  const socket = platform?.req.socket;
  if (platform && can(locals.caller, 'importLargeFiles')) allowSlowBody(platform.req);

  let latest: ImportProgress | undefined;
  let onStart: () => void;
  const started = new Promise<void>((resolve) => (onStart = resolve));
  const outcome = callOperation(event, importFile, {
    body: partsOf(source),
    declaredBytes: Number(request.headers.get('content-length')),
    onArrival: () => socket && setBusy(socket, true),
    onProgress(progress) {
      latest = progress;
      onStart();
    },
  }).finally(() => socket && setBusy(socket, false));

  const streams = request.headers.get('accept')?.includes(PROGRESS_TYPE);
  const early = await (streams ? Promise.race([outcome, started]) : outcome);
  if (early) return early.ok ? respond(early) : earlyAnswer(failureResponse(early), source);
  const ending = outcome.catch((error: unknown) => {
    locals.app.log.error({ err: error }, 'An import failed.');
    return BUG;
  });
  return new Response(streamedBody(progressLines(() => latest, ending)), { headers: STREAM_HEADERS });
}
