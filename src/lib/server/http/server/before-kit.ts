// Handles the cases in which SvelteKit's adapter would answer in plain text, or crash, before any hook runs.
import type { RequestListener, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { failure, failureBodyOf, statusOf } from '$lib/domain/result';
import type { Log } from '../../platform/log';
import { CORS_HEADERS, NO_STORE, SECURITY_HEADERS } from './headers';

/** The API, MCP, and the routes for other shorteners' clients. */
export const API_PATH = /^\/(api|mcp|all|custom|p|rest|yourls-api\.php)([/?]|$)/;

/** A `Request` cannot have the method TRACE. No client can send this substitute, and every route refuses it. */
const TRACE_SUBSTITUTE = 'X-TRACE';
const BAD_HOST = failure(
  'invalid_input',
  'The Host header must be a host name or address, with or without a port.',
);

export function sentMethod({ method }: Request): string {
  return method === TRACE_SUBSTITUTE ? 'TRACE' : method;
}

function isHost(host = ''): boolean {
  return !/[/\\?#@]/.test(host) && URL.canParse(`https://${host}`);
}

function refuseHost(response: ServerResponse): void {
  const headers = { ...SECURITY_HEADERS, ...CORS_HEADERS, 'cache-control': NO_STORE };
  response.writeHead(statusOf(BAD_HOST), { ...headers, 'content-type': 'application/json' });
  response.end(JSON.stringify(failureBodyOf(BAD_HOST)));
}

export function beforeKit(log: Log, svelteKit: RequestListener): RequestListener {
  return (request, response) => {
    if (API_PATH.test(request.url ?? '') && !isHost(request.headers.host)) return refuseHost(response);
    if (request.method === 'TRACE') request.method = TRACE_SUBSTITUTE;
    // The adapter lists the static files at start, and does not expect one to be gone.
    response.once('pipe', (file: Readable) =>
      file.once('error', (error) => {
        log.error({ err: error }, 'A file of the build cannot be read. After a new build, restart Shrink.');
        response.destroy();
      }),
    );
    svelteKit(request, response);
  };
}
