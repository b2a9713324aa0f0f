import { request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { basePathIn } from '$lib/domain/base-path';
import { MINUTE_MS, SECOND_MS } from '$lib/domain/time';
import { parseJson } from '$lib/server/formats/text/json';
import { errorCode, errorText } from '$lib/server/platform/errors';
import { version } from '../../../package.json';
import { CommandError, EXIT, noAnswer } from './errors';
import { note } from './output';

const MAX_WAITS = 5;
const MAX_WAIT_SECONDS = 120;
const DEFAULT_WAIT_SECONDS = 15;
const MAX_ANSWER_BYTES = 64 * 2 ** 20;
const SILENCE_MS = MINUTE_MS;
/** A server checks the whole of a backup before it says anything. */
export const TRANSFER_SILENCE_MS = 30 * MINUTE_MS;

export interface Call {
  origin: string;
  path: string;
  method?: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  token?: string;
  json?: unknown;
  /** Called anew for each attempt. */
  upload?: () => AsyncIterable<Uint8Array>;
  headers?: OutgoingHttpHeaders;
  silenceMs?: number;
}

function connectionError(origin: string, error: unknown): CommandError {
  if (error instanceof CommandError) return error;
  const code = errorCode(error);
  if (code === 'ECONNREFUSED') {
    return noAnswer(`No server is running at ${origin}. Start one with “shrink serve”, or set SHRINK_URL.`);
  }
  if (code === 'ECONNRESET' || code === 'EPIPE') return brokeOff(origin);
  return noAnswer(`Cannot reach ${origin} (${errorText(error).trim()}). Check SHRINK_URL.`);
}

export function brokeOff(origin: string): CommandError {
  return noAnswer(`The connection to ${origin} broke off before the answer was complete.`);
}

export function notShrink(origin: string, { statusCode }: IncomingMessage): CommandError {
  return noAnswer(
    `${origin} answered ${statusCode}, but not as Shrink does. Check SHRINK_URL and the server.`,
  );
}

/** Sends one request. It uses `node:http`, since `fetch` follows redirects and puts a deadline on a long transfer. */
function attempt(call: Call): Promise<IncomingMessage> {
  const { origin, method = 'GET', token, json, upload, silenceMs = SILENCE_MS } = call;
  const headers = {
    accept: 'application/json',
    'user-agent': `shrink/${version}`,
    ...(token !== undefined && { authorization: `Bearer ${token}` }),
    ...(json !== undefined && { 'content-type': 'application/json' }),
    ...call.headers,
  };
  const request = origin.startsWith('https:') ? httpsRequest : httpRequest;
  return new Promise((resolve, reject) => {
    const path = basePathIn(origin) + call.path;
    const sent = request(origin, { path, method, headers, timeout: silenceMs }, resolve);
    sent.on('error', (error) => reject(connectionError(origin, error)));
    sent.on('timeout', () => sent.destroy(noAnswer(`${origin} was silent for ${silenceMs / SECOND_MS} s.`)));
    if (!upload) return void sent.end(json === undefined ? undefined : JSON.stringify(json));
    const body = Readable.from(upload()).on('error', (error) => sent.destroy(error));
    body.pipe(sent).on('close', () => body.destroy());
  });
}

export async function* chunksOf(origin: string, response: IncomingMessage): AsyncIterable<Buffer> {
  try {
    yield* response;
  } catch (error) {
    throw connectionError(origin, error);
  }
}

export function parseObject(text: string): Record<string, unknown> | undefined {
  const value = parseJson(text);
  return value === undefined ? undefined : (Object(value) as Record<string, unknown>);
}

/**
 * Reads an answer's JSON. It returns a refusal as soon as that is complete, since the answer may not end before an
 * upload does.
 */
export async function readObject(
  origin: string,
  response: IncomingMessage,
): Promise<Record<string, unknown> | undefined> {
  const chunks: Buffer[] = [];
  const parsed = (): Record<string, unknown> | undefined => parseObject(Buffer.concat(chunks).toString());
  let size = 0;
  for await (const chunk of chunksOf(origin, response)) {
    if ((size += chunk.length) > MAX_ANSWER_BYTES) return undefined;
    chunks.push(chunk);
    if (!isSuccess(response) && chunks.length < 16 && parsed()) break;
  }
  return parsed();
}

function isSuccess({ statusCode = 0 }: IncomingMessage): boolean {
  return statusCode >= 200 && statusCode < 300;
}

/** The failure that a body of the API states, if it is one. */
export function refusalIn(body: Record<string, unknown> | undefined): CommandError | undefined {
  const { message, reason, field } = body ?? {};
  if (typeof message !== 'string' || typeof reason !== 'string') return undefined;
  const exitCode = reason === 'unavailable' ? EXIT.noAnswer : EXIT.failed;
  return new CommandError(message, {
    reason,
    field: typeof field === 'string' ? field : undefined,
    exitCode,
  });
}

async function refusalOf(origin: string, response: IncomingMessage): Promise<CommandError> {
  const { statusCode, headers, socket } = response;
  const stated = refusalIn(await readObject(origin, response).finally(() => socket.destroy()));
  if (stated) return stated;
  if (statusCode === 429) return new CommandError('Too many requests.', { reason: 'rate_limited' });
  if (statusCode === 413) {
    return new CommandError(`A proxy at ${origin} refused this as too large.`, { reason: 'too_large' });
  }
  const target = headers.location && URL.parse(headers.location, origin)?.origin;
  if (!target || target === new URL(origin).origin) return notShrink(origin, response);
  return noAnswer(
    `${origin} redirects to ${target}${basePathIn(origin)}. If that is your server, set SHRINK_URL to it.`,
  );
}

export function secondsToWait({ headers }: IncomingMessage): number {
  const asked = headers['retry-after'] ?? '';
  const seconds = /^\d+$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / SECOND_MS;
  return Number.isNaN(seconds) ? DEFAULT_WAIT_SECONDS : Math.max(1, Math.ceil(seconds));
}

/** A successful answer, still unread. A 429 is waited out, and any other failure is thrown. */
export async function send(call: Call): Promise<IncomingMessage> {
  for (let waits = 0; ; waits++) {
    const response = await attempt(call);
    if (isSuccess(response)) return response;
    const refusal = await refusalOf(call.origin, response);
    if (response.statusCode !== 429) throw refusal;
    const seconds = secondsToWait(response);
    if (waits === MAX_WAITS || seconds > MAX_WAIT_SECONDS) {
      const why = waits === MAX_WAITS ? `after ${waits} waits` : `rather than wait ${seconds} s`;
      throw new CommandError(`${refusal.message} Gave up ${why}.`, refusal);
    }
    note(`The server’s rate limit is reached. Waiting ${seconds} s.`);
    await sleep(seconds * SECOND_MS);
  }
}

/** The `data` of a call's answer. Its shape is taken on trust, since a newer server may add to it. */
export async function callApi<T>(call: Call): Promise<T> {
  const response = await send(call);
  const body = await readObject(call.origin, response);
  if (body?.status !== 'success' || !body.data) throw notShrink(call.origin, response);
  return body.data as T;
}
