import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import type { Dispatcher } from 'undici';
import { hostAndPort, isPrivateHostname, isPublicAddress } from '$lib/domain/urls/hosts/address';
import type { Hop, Probe } from '$lib/domain/visits/redirect-chain';
import { errorCode } from './errors';

export interface OutboundOptions {
  /** `host:port` entries that may be reached although they are private. */
  allowHosts: readonly string[];
  deadlineMs?: number;
  maxInFlight?: number;
  resolve?: (hostname: string) => Promise<LookupAddress[]>;
}

/** With `ask`, the only way in which Shrink makes a request to an address that a user gave. */
export interface Outbound {
  /** Runs `work`, whose probes share one deadline. Null, at once, if too many calls are in flight. */
  call<T>(work: (probe: Probe) => Promise<T>): Promise<T | null>;
}

const DEADLINE_MS = 10_000;
const MAX_IN_FLIGHT = 32;
const HEADERS = {
  'user-agent': 'Mozilla/5.0 (compatible; ShrinkBot; link preview)',
  accept: '*/*',
  // A Shrink, this one under an unlisted name included, counts no click for a preview.
  'x-purpose': 'preview',
};

class PrivateAddress extends Error {}

/**
 * Resolves a host and checks its addresses. The socket connects to the very addresses that were checked, so a
 * second DNS answer cannot swap them.
 */
function checkedLookup(resolve: NonNullable<OutboundOptions['resolve']>, isAllowed: boolean): LookupFunction {
  async function check(hostname: string): Promise<LookupAddress[]> {
    const found = await resolve(hostname);
    if (found.length === 0) throw new Error('The name has no address.');
    if (!isAllowed && !found.every(({ address }) => isPublicAddress(address))) throw new PrivateAddress();
    return found;
  }
  return (hostname, _options, done) => {
    check(hostname).then(
      (found) => done(null, found),
      (error: Error) => done(error, []),
    );
  };
}

/** Reads a Location header, whose bytes arrive as Latin-1. It keeps those bytes, as browsers do. */
function readLocation(value: string | string[] | undefined): string | undefined {
  const [first] = [value].flat();
  return first?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Whether a URL is refused by its spelling alone. An IP address in it never reaches the lookup. */
export function isBlockedUrl(url: URL, allowHosts: readonly string[]): boolean {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') return true;
  return !allowHosts.includes(hostAndPort(url)) && isPrivateHostname(url.hostname);
}

/** Sends one request on its own connection, and follows no redirect. Throws `PrivateAddress` for a private address. */
async function guardedRequest<T>(
  { allowHosts, resolve = (hostname) => lookup(hostname, { all: true }) }: OutboundOptions,
  url: URL,
  signal: AbortSignal,
  request: Pick<Dispatcher.RequestOptions, 'method' | 'headers' | 'body'>,
  read: (response: Dispatcher.ResponseData) => T | Promise<T>,
): Promise<T> {
  if (isBlockedUrl(url, allowHosts)) throw new PrivateAddress();
  signal.throwIfAborted();
  const isAllowed = allowHosts.includes(hostAndPort(url));
  // The signal is the socket's, so it also ends a look-up or a handshake. autoSelectFamily takes a list.
  const connect = { lookup: checkedLookup(resolve, isAllowed), autoSelectFamily: true, signal };
  // Loaded at the first use, since it takes 5 MB and many servers never make a request.
  const undici = await import('undici');
  const client = new undici.Client(url.origin, { connect });
  try {
    return await read(await client.request({ ...request, path: url.pathname + url.search }));
  } finally {
    await client.destroy();
  }
}

interface AskOptions extends Pick<OutboundOptions, 'allowHosts' | 'resolve'> {
  headers: Record<string, string>;
  /** With one it is a POST, and otherwise a GET. */
  body?: string;
  deadlineMs: number;
  /** How much of the answer's body is read. */
  answerBytes: number;
  signal?: AbortSignal;
}

export interface Answer {
  status: number;
  start: Buffer;
  contentType?: string;
  location?: string;
  setsCookie: boolean;
  retryAfterSeconds?: number;
}

export interface Fault {
  fault: 'blocked' | 'timeout' | 'unreachable';
  /** Such as ECONNREFUSED. */
  code?: string;
}

/** Reads the start of a body. Only the status matters, so a body that breaks off is accepted. */
async function readStart(
  { statusCode, headers, body }: Dispatcher.ResponseData,
  bytes: number,
): Promise<Answer> {
  const chunks: Buffer[] = [];
  let size = 0;
  body.on('error', () => {});
  try {
    for await (const chunk of bytes > 0 ? (body as AsyncIterable<Buffer>) : []) {
      chunks.push(chunk);
      if ((size += chunk.length) >= bytes) break;
    }
  } catch {
    // What has come so far is kept.
  }
  const retryAfter = String(headers['retry-after']);
  const seconds = Number(retryAfter) || (Date.parse(retryAfter) - Date.now()) / 1000;
  return {
    status: statusCode,
    start: Buffer.concat(chunks, Math.min(size, bytes)),
    contentType: [headers['content-type']].flat()[0],
    location: readLocation(headers.location),
    setsCookie: 'set-cookie' in headers,
    retryAfterSeconds: seconds > 0 ? seconds : undefined,
  };
}

/** Sends one request, and follows no redirect. The caller must limit how many are in flight. */
export async function ask(url: URL, options: AskOptions): Promise<Answer | Fault> {
  const { headers, body, deadlineMs, answerBytes, signal } = options;
  const deadline = new AbortController();
  const end = (): void => deadline.abort();
  const timer = setTimeout(end, signal?.aborted ? 0 : deadlineMs);
  // Not `AbortSignal.any`, of which a signal that lasts would keep every one.
  signal?.addEventListener('abort', end);
  try {
    return await guardedRequest(
      options,
      url,
      deadline.signal,
      { method: body === undefined ? 'GET' : 'POST', headers, body },
      (response) => readStart(response, answerBytes),
    );
  } catch (error) {
    if (error instanceof PrivateAddress) return { fault: 'blocked' };
    return deadline.signal.aborted ? { fault: 'timeout' } : { fault: 'unreachable', code: errorCode(error) };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', end);
  }
}

export function createOutbound(options: OutboundOptions): Outbound {
  const { deadlineMs = DEADLINE_MS, maxInFlight = MAX_IN_FLIGHT } = options;
  let inFlight = 0;

  /** Reads one hop's status and headers, then drops the connection. It uses GET, since many shorteners refuse HEAD. */
  function probe(url: URL, signal: AbortSignal): Promise<Hop> {
    return guardedRequest(options, url, signal, { method: 'GET', headers: HEADERS }, (response) => {
      response.body.on('error', () => {}).destroy();
      return { status: response.statusCode, location: readLocation(response.headers.location) };
    }).catch((error: unknown) => (error instanceof PrivateAddress ? 'blocked' : 'unreachable'));
  }

  return {
    async call(work) {
      if (inFlight >= maxInFlight) return null;
      inFlight++;
      const deadline = new AbortController();
      const timer = setTimeout(() => deadline.abort(), deadlineMs);
      try {
        // A signal of its own for each hop: a socket leaves its listener behind.
        return await work((url) => probe(url, AbortSignal.any([deadline.signal])));
      } finally {
        clearTimeout(timer);
        inFlight--;
      }
    },
  };
}
