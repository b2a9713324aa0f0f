import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { decodePath, linkPath } from '$lib/domain/urls/code';
import { isSpeculative } from '$lib/domain/visits/visit';
import { follow, type Outcome } from '../../features/visits/follow';
import { readyAnswer } from './answers';
import { countOutcome, logRequest, SHORT_LINK_ROUTE, timeRedirect, UNTIMED } from './observe';
import { arrivalDomain, type Answer, type Web } from './web';

/** Paths that a URL parser would rewrite, or that name a preview. The route takes those. */
const UNUSUAL_PATH = /^[^/]|[\\#]|\/(\.|%2e)|(\+|%2b)\/*$/i;

/**
 * Answers short links without SvelteKit, which costs several times as much a request. It gives the same
 * answers as `[slug]/+server.ts`, and hands everything else to `next`.
 */
export function fastLane(web: Web, next: RequestListener): RequestListener {
  const logs = web.config.LOG_REQUESTS !== 'off';
  /** A request that is handed on after all leaves this set, since the route logs it. */
  const unlogged = new WeakSet<ServerResponse>();
  // The answers of one turn of the event loop leave together, so a proxy on this machine is woken once for all.
  const outbox: { response: ServerResponse; answer: Answer; sampledAtMs: number }[] = [];

  function sendOutbox(): void {
    for (const { response, answer, sampledAtMs } of outbox.splice(0)) {
      try {
        response.writeHead(answer.status, answer.headers).end(answer.body);
        if (sampledAtMs !== UNTIMED) timeRedirect(web, sampledAtMs);
      } catch (error) {
        fail(response, error);
      }
    }
  }

  function send(
    request: IncomingMessage,
    response: ServerResponse,
    outcome: Outcome,
    sampledAtMs: number,
  ): void {
    const answer = readyAnswer(web, outcome);
    // Only a notice can be missing, and a visit that gets one has not been counted.
    if (answer === undefined) {
      unlogged.delete(response);
      return next(request, response);
    }
    countOutcome(web, outcome);
    if (outbox.push({ response, answer, sampledAtMs }) === 1) setImmediate(sendOutbox);
  }

  function logWhenAnswered(request: IncomingMessage, response: ServerResponse, code: string): void {
    const startedAtMs = performance.now();
    const { method = 'GET', socket, headers } = request;
    const address = web.clients.address(socket.remoteAddress ?? '', headers);
    unlogged.add(response);
    response.once('finish', () => {
      if (!unlogged.has(response)) return;
      const status = response.statusCode;
      logRequest(web, { method, route: SHORT_LINK_ROUTE, code, status, address, startedAtMs });
    });
  }

  function fail(response: ServerResponse, error: unknown): void {
    web.log.error({ err: error }, 'A redirect failed.');
    web.metrics.requests.inc({ route: SHORT_LINK_ROUTE, status: 500 });
    if (response.headersSent) response.destroy();
    else response.writeHead(500).end();
  }

  return (request, response) => {
    const { method, url = '/', headers } = request;
    if (method !== 'GET' && method !== 'HEAD') return next(request, response);
    const mark = url.indexOf('?');
    const pathname = mark < 0 ? url : url.slice(0, mark);
    const path = UNUSUAL_PATH.test(pathname) ? null : linkPath(pathname);
    if (path === null) return next(request, response);

    if (logs) logWhenAnswered(request, response, decodePath(path) ?? '');
    const sampledAtMs = web.metrics.timesNext() ? performance.now() : UNTIMED;
    try {
      const peer = request.socket.remoteAddress ?? '';
      const outcome = follow(web, arrivalDomain(web, peer, headers), path, {
        address: web.clients.address(peer, headers),
        country: web.clients.country(peer, headers),
        headers,
        query: mark < 0 ? '' : url.slice(mark + 1),
        speculative: isSpeculative(method, headers),
      });
      if (outcome instanceof Promise) {
        outcome
          .then((late) => send(request, response, late, sampledAtMs))
          .catch((error: unknown) => fail(response, error));
      } else send(request, response, outcome, sampledAtMs);
    } catch (error) {
      fail(response, error);
    }
  };
}
