// Serves Shrink under the path of ORIGIN. It strips the prefix from each request, and adds it to each redirect.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basePathIn, pathUnder } from '$lib/domain/base-path';
import { API_PATH } from './before-kit';
import { NO_STORE } from './headers';
import { prefixLocation, prefixPreloads, prefixRouteLookup } from './prefix-paths';
import { arrivalDomain, type Web } from './web';
import type { Listener } from './shortcut';

const ROUTE_LOOKUP = /^[^?]*\/__route\.js(\?|$)/;

/** Whether the request is for one of the other hosts, which are served at their root. */
function isAtRoot(web: Web, { socket, headers }: IncomingMessage): boolean {
  const { config, clients } = web;
  if (arrivalDomain(web, socket.remoteAddress ?? '', headers) !== null) return true;
  if (config.DOMAINS.length === 0) return false;
  const host = URL.parse(clients.origin(socket.remoteAddress ?? '', headers) ?? '')?.host;
  const isHost = (address = ''): boolean => URL.parse(address)?.host === host;
  return config.DOMAINS.some(isHost) && !isHost(config.ORIGIN);
}

/** The path under which this request's pages lie, or empty. The dev server gives no request, and has none. */
export function basePathOf(web: Web, request: IncomingMessage | undefined): string {
  const basePath = basePathIn(web.config.ORIGIN);
  return basePath === '' || request === undefined || isAtRoot(web, request) ? '' : basePath;
}

/** The fast path hands its headers to `writeHead` as a list. SvelteKit has set its own by then. */
function prefixHeaders(response: ServerResponse, basePath: string): void {
  const { writeHead } = response;
  response.writeHead = (status: number, ...rest: unknown[]) => {
    const [location, link] = [response.getHeader('location'), response.getHeader('link')];
    if (typeof location === 'string') response.setHeader('location', prefixLocation(basePath, location));
    if (typeof link === 'string') response.setHeader('link', prefixPreloads(basePath, link));
    const prefixed = rest.map((list) =>
      Array.isArray(list)
        ? list.map((value, at) => (list[at - 1] === 'location' ? prefixLocation(basePath, value) : value))
        : list,
    );
    return Reflect.apply(writeHead, response, [status, ...prefixed]);
  };
}

/** SvelteKit answers a route's lookup before any hook runs, so its few lines are buffered and rewritten here. */
function rewriteRouteLookup(response: ServerResponse, basePath: string): void {
  const { writeHead, end } = response;
  const chunks: Uint8Array[] = [];
  const buffer = (chunk: unknown): true => {
    if (chunk instanceof Uint8Array) chunks.push(chunk);
    else if (typeof chunk === 'string') chunks.push(Buffer.from(chunk));
    return true;
  };
  response.writeHead = (...given: unknown[]) => {
    response.removeHeader('content-length');
    return Reflect.apply(writeHead, response, given);
  };
  response.write = buffer;
  response.end = (last?: unknown) => {
    buffer(last);
    return Reflect.apply(end, response, [prefixRouteLookup(basePath, Buffer.concat(chunks).toString())]);
  };
}

/** `listenerFor` is asked once for each base path, since each has its own copies of the notices. */
export function underBasePath(web: Web, listenerFor: (web: Web) => Listener): Listener {
  const atRoot = listenerFor(web);
  const basePath = basePathIn(web.config.ORIGIN);
  if (basePath === '') return atRoot;
  const underPath = listenerFor({ ...web, notices: web.noticesUnderPath });

  return (request, response) => {
    if (isAtRoot(web, request)) return atRoot(request, response);
    // Only a proxy can know whether `/go/docs` is the code `docs`, or the code `go/docs` with the prefix gone.
    const isStripped = [basePath, `${basePath}/`].includes(String(request.headers['x-forwarded-prefix']));
    const { url = '/' } = request;
    if (!isStripped && (url === basePath || url.startsWith(`${basePath}?`))) {
      const location = `${basePath}/${url.slice(basePath.length)}`;
      return void response.writeHead(308, { location, 'cache-control': NO_STORE, 'content-length': 0 }).end();
    }
    request.url = isStripped ? url : (pathUnder(basePath, url) ?? url);
    prefixHeaders(response, basePath);
    if (ROUTE_LOOKUP.test(request.url) && !API_PATH.test(request.url)) rewriteRouteLookup(response, basePath);
    underPath(request, response);
  };
}
