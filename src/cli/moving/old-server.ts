// Requests to the shortener that is being left. None follows a redirect, so its key goes nowhere else.
import { request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { MINUTE_MS, SECOND_MS } from '$lib/domain/time';
import { errorText } from '$lib/server/platform/errors';
import { parseJson } from '$lib/server/formats/text/json';
import { version } from '../../../package.json';
import { secondsToWait } from '../client/api';
import { CommandError, noAnswer, usageError } from '../client/errors';
import { note } from '../client/output';

const RETRY_SECONDS = [0.5, 2, 8];
const MAX_WAIT_SECONDS = 120;
const MAX_ANSWER_BYTES = 256 * 2 ** 20;
/** Says “bot”, so that a server that leaves bots out of its clicks leaves this out. */
export const USER_AGENT = `shrink-bot/${version}`;

interface Question {
  /** What follows the server's address. */
  path: string;
  method?: 'GET' | 'HEAD' | 'POST';
  headers?: OutgoingHttpHeaders;
  body?: string;
}

interface Reply {
  status: number;
  response: IncomingMessage;
  text: string;
}

export interface OldServer {
  /** Without a final slash. */
  address: string;
  /** Any answer. One that says the server is busy or broken, or none, is tried again first. */
  ask(question: Question): Promise<Reply>;
  /** A successful answer of this shape. */
  read<T>(question: Question, shape: z.ZodType<T>): Promise<T>;
}

async function attempt(address: string, { path, method = 'GET', headers, body }: Question): Promise<Reply> {
  const url = new URL(address);
  const options = {
    path: url.pathname.replace(/\/$/, '') + path,
    method,
    headers: { 'user-agent': USER_AGENT, ...headers },
    timeout: MINUTE_MS,
  };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const sent = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, options, resolve);
    sent.on('error', reject).on('timeout', () => sent.destroy(new Error('silent for a minute')));
    sent.end(body);
  });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_ANSWER_BYTES) throw new Error('its answer has no end');
    chunks.push(chunk);
  }
  return { status: response.statusCode ?? 0, response, text: Buffer.concat(chunks).toString() };
}

function refusalOf(address: string, { status, response }: Reply): CommandError {
  if (status === 401 || status === 403)
    return new CommandError(`${address} refused the key (${status}). Check it, and its rights.`, {
      reason: 'wrong_key',
    });
  const { location } = response.headers;
  const advice = location
    ? `It redirects to ${location.slice(0, 200)}. Check --url`
    : 'Check --url and --from';
  return noAnswer(`${address} answered ${status}, but not as that shortener’s API does. ${advice}.`);
}

/** Takes the server's address as people have it at hand, that of its API or its admin page included. */
export function oldServer(typed: string, name: string): OldServer {
  const url = URL.parse(/^[a-z]+:\/\//i.test(typed.trim()) ? typed : `https://${typed.trim()}`);
  if (!url || !/^https?:$/.test(url.protocol) || url.username)
    throw usageError(`${name} must be the old server’s address, such as https://s.example.`);
  const address =
    url.origin + url.pathname.replace(/\/(yourls-api\.php|admin(\/.*)?|rest(\/v\d)?|api(\/v2)?)?\/*$/, '');

  async function ask(question: Question): Promise<Reply> {
    for (let tries = 0; ; tries++) {
      const reply = await attempt(address, question).catch((error: unknown) => errorText(error).trim());
      const isLost = typeof reply === 'string';
      if (!isLost && reply.status !== 429 && (reply.status < 500 || reply.status === 501)) return reply;
      const cause = isLost ? reply : `status ${reply.status}`;
      const isTold = !isLost && (reply.status === 429 || reply.response.headers['retry-after']);
      const seconds = isTold ? secondsToWait(reply.response) : (RETRY_SECONDS[tries] ?? 0);
      if (tries === RETRY_SECONDS.length || seconds > MAX_WAIT_SECONDS)
        throw noAnswer(`${address} does not answer (${cause}).`);
      note(`${address} did not answer (${cause}). Trying again in ${seconds} s.`);
      await sleep(seconds * SECOND_MS);
    }
  }

  return {
    address,
    ask,
    async read(question, shape) {
      const reply = await ask({ ...question, headers: { accept: 'application/json', ...question.headers } });
      const answer = reply.status === 200 ? shape.safeParse(parseJson(reply.text)) : undefined;
      if (!answer?.success) throw refusalOf(address, reply);
      return answer.data;
    },
  };
}
