import type { IncomingMessage, RequestListener } from 'node:http';
import { LIMITS } from '$lib/domain/limits';
import { BUG, failureBodyOf, statusOf, success, type Result } from '$lib/domain/result';
import { withTokenOrSecret } from '../../features/access/credentials';
import { shorten } from '../../features/links/shorten';
import { orUnavailable } from '../../features/outage';
import type { Caller } from '../../features/services';
import { successStatus } from '../../operations/declaration';
import { parseBody } from '../api/body';
import { bearerIn, callerOf } from './caller';
import { CORS_HEADERS, failureHeaders, NO_STORE, SECURITY_HEADERS } from './headers';
import { logRequest } from './observe';
import type { Web } from './web';

const ROUTE = shorten.declaration.path;
const HEADERS = Object.entries({
  ...SECURITY_HEADERS,
  ...CORS_HEADERS,
  'cache-control': NO_STORE,
  'content-type': 'application/json',
}).flat();

function isPlainCall({ method, url = '', headers }: IncomingMessage): boolean {
  return (
    method === 'POST' &&
    (url === ROUTE || (url.startsWith(`${ROUTE}?`) && !/#|x-sveltekit/.test(url))) &&
    Number(headers['content-length']) <= LIMITS.bodyBytes &&
    headers['idempotency-key'] === undefined
  );
}

async function create(
  web: Web,
  arrived: Caller,
  token: string | undefined,
  bytes: Buffer,
): Promise<Result<unknown>> {
  const caller = token === undefined ? success(arrived) : await withTokenOrSecret(web, arrived, token);
  if (!caller.ok) return caller;
  const body = parseBody(bytes);
  return body.ok ? shorten(web, caller.value, { input: body.value }) : body;
}

/**
 * Answers the plain form of the API's most frequent write without SvelteKit, which would take most of its time.
 * It calls the same operation as `api/v1/shorten/+server.ts`, and hands everything else to `next`.
 */
export function shortenFastPath(web: Web, next: RequestListener): RequestListener {
  return (request, response) => {
    const { url = '', headers, socket } = request;
    const peer = socket.remoteAddress ?? '';
    const origin = isPlainCall(request) ? web.clients.origin(peer, headers) : null;
    if (origin === null) return next(request, response);
    const startedAtMs = performance.now();
    const caller = callerOf(
      web,
      peer,
      headers,
      origin,
      url === ROUTE ? null : new URLSearchParams(url.slice(ROUTE.length)),
    );

    function answer(result: Result<unknown>): void {
      const status = result.ok ? successStatus(shorten.declaration) : statusOf(result);
      const body = JSON.stringify(
        result.ok ? { status: 'success', data: result.value } : failureBodyOf(result),
      );
      const more = result.ok ? [] : Object.entries(failureHeaders(result)).flat();
      response
        .writeHead(status, [...HEADERS, ...more, 'content-length', String(Buffer.byteLength(body))])
        .end(body);
      web.metrics.requests.inc({ route: ROUTE, status });
      if (web.config.LOG_REQUESTS === 'off') return;
      logRequest(web, {
        method: 'POST',
        route: ROUTE,
        code: undefined,
        status,
        address: caller.address,
        startedAtMs,
      });
    }

    const chunks: Buffer[] = [];
    request.on('data', (chunk: Buffer) => chunks.push(chunk));
    request.on('end', () => {
      orUnavailable(create(web, caller, bearerIn(headers.authorization), Buffer.concat(chunks))).then(
        answer,
        (error: unknown) => {
          web.log.error({ err: error, route: ROUTE }, 'A request failed.');
          answer(BUG);
        },
      );
    });
  };
}
