// An answer that tells a job's progress first, a line at a time, for a client that asks for that.
import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestEvent } from '@sveltejs/kit';
import { BUG, failureBodyOf, type Result } from '$lib/domain/result';
import { PROGRESS_TYPE } from '$lib/domain/transfer/upload';
import { orUnavailable } from '../../features/outage';
import { UNBUFFERED } from '../server/headers';
import { respond, streamedBody } from './respond';

const INTERVAL_MS = 200;

/** The latest progress a few times a second, which also keeps a proxy from giving up, and then the envelope. */
async function* linesOf(latest: () => unknown, outcome: Promise<Result<unknown>>): AsyncIterable<string> {
  const line = (value: unknown): string => `${JSON.stringify(value)}\n`;
  let result: Result<unknown> | undefined;
  while (!result) {
    yield line({ progress: latest() });
    result = await Promise.race([outcome, sleep(INTERVAL_MS, undefined)]);
  }
  yield line(result.ok ? { status: 'success', data: result.value } : failureBodyOf(result));
}

/** A job that ends before its first progress is answered by `plainly`, and so with its own status. */
export async function progressResponse(
  { request, locals, route }: Pick<RequestEvent, 'request' | 'locals' | 'route'>,
  job: (onProgress: (progress: object) => void) => Promise<Result<unknown>>,
  plainly: (result: Result<unknown>) => Response | Promise<Response> = respond,
): Promise<Response> {
  let latest: object | undefined;
  let onStart: () => void;
  const started = new Promise<void>((resolve) => (onStart = resolve));
  const outcome = job((progress) => {
    latest = progress;
    onStart();
  });
  const streams = request.headers.get('accept')?.includes(PROGRESS_TYPE);
  const early = await (streams ? Promise.race([outcome, started]) : outcome);
  if (early) return plainly(early);
  const ending = orUnavailable(outcome).catch((error: unknown) => {
    locals.app.log.error({ err: error, route: route.id }, 'A request failed.');
    return BUG;
  });
  return new Response(streamedBody(linesOf(() => latest, ending)), {
    headers: { 'content-type': PROGRESS_TYPE, ...UNBUFFERED },
  });
}
