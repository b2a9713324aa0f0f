import { request, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { assertMatchesContract } from './contract';

export const BROWSER_AGENT =
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';

export interface SendOptions {
  method?: string;
  /** An undefined value leaves a default header out. */
  headers?: Record<string, string | undefined>;
  body?: string | Buffer;
  /** For an answer that may never end: what has come this long after its headers is taken as its body. */
  cutAfterMs?: number;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  bytes: Buffer;
  text: string;
  /** Parsed, if the answer says that it is JSON. */
  body: ReturnType<typeof JSON.parse>;
}

async function readBody(response: IncomingMessage, cutAfterMs?: number): Promise<Buffer> {
  let wasCut = false;
  const cut = () => {
    wasCut = true;
    response.destroy();
  };
  const mayNotEnd = cutAfterMs !== undefined && response.headers['content-length'] === undefined;
  const timer = mayNotEnd ? setTimeout(cut, cutAfterMs) : undefined;
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of response) chunks.push(chunk);
  } catch (error) {
    if (!wasCut) throw error;
  } finally {
    clearTimeout(timer);
  }
  return Buffer.concat(chunks);
}

/**
 * One request on a connection of its own. Unlike `fetch`, it follows no redirect, lets a test set `Host`,
 * and sends the path as written, apart from encoding what HTTP cannot carry.
 */
export function send(origin: string, path: string, options: SendOptions = {}): Promise<Reply> {
  const { method = 'GET', body } = options;
  const lowerCased = Object.entries(options.headers ?? {}).map(([name, value]) => [
    name.toLowerCase(),
    value,
  ]);
  const given = Object.entries(Object.fromEntries(lowerCased)).filter(([, value]) => value !== undefined);
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  const headers = { ...length, ...Object.fromEntries(given) };
  const target = path.replace(/[^\x21-\x7e]+/g, encodeURIComponent);

  return new Promise((resolve, reject) => {
    const sent = request(origin, { method, path: target, headers, agent: false }, (response) => {
      readBody(response, options.cutAfterMs).then((bytes) => {
        const text = bytes.toString();
        const isJson =
          response.complete &&
          text !== '' &&
          /^application\/json/.test(response.headers['content-type'] ?? '');
        const parsed = isJson ? JSON.parse(text) : undefined;
        resolve({ status: response.statusCode!, headers: response.headers, bytes, text, body: parsed });
      }, reject);
    });
    sent.on('error', reject).end(body);
  });
}

export interface ApiOptions {
  /** Text and buffers go as they are, anything else as JSON. */
  body?: unknown;
  token?: string;
  headers?: SendOptions['headers'];
}

/** The ways in which tests talk to a running Shrink. */
export function clientOf(origin: string) {
  /** `path` is the whole path, such as /api/v1/shorten. Throws if the answer breaks the OpenAPI document. */
  async function api(
    method: string,
    path: string,
    { body, token, headers }: ApiOptions = {},
  ): Promise<Reply> {
    const isRaw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
    const reply = await send(origin, path, {
      method,
      body: isRaw ? body : JSON.stringify(body),
      headers: {
        'content-type': body === undefined ? undefined : 'application/json',
        authorization: token === undefined ? undefined : `Bearer ${token}`,
        ...headers,
      },
    });
    return assertMatchesContract(method, path, reply);
  }

  /** A request as from a browser. It does not follow the redirect. */
  function visit(path: string, options: SendOptions = {}): Promise<Reply> {
    const headers = { 'user-agent': BROWSER_AGENT, accept: 'text/html,*/*;q=0.8', ...options.headers };
    return send(origin, path, { ...options, headers });
  }

  /** Creates a link that a test needs, and returns the owner's view. Throws if it is refused. */
  async function shorten(fields: Record<string, unknown> = {}): Promise<Reply['body']> {
    const reply = await api('POST', '/api/v1/shorten', { body: { url: 'https://example.com/', ...fields } });
    if (reply.status !== 201) throw new Error(`Shortening answered ${reply.status}: ${reply.text}`);
    return reply.body.data;
  }

  async function clicks(code: string): Promise<number> {
    return (await api('GET', `/api/v1/stats/${code}`)).body.data?.clicks;
  }

  return { api, visit, shorten, clicks };
}
