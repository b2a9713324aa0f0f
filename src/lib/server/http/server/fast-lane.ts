import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { decodePath, linkPath } from '$lib/domain/urls/code';
import { isSpeculative } from '$lib/domain/visits/visit';
import { follow, type Outcome } from '../../features/visits/follow';
import { readyAnswer, redirectAnswer } from './answers';
import { countOutcome, logRequest, SHORT_LINK_ROUTE, timeRedirect, UNTIMED } from './observe';
import { arrivalDomain, type Answer, type Web } from './web';
import type { Listener } from './shortcut';

/** Paths that a URL parser would rewrite, or that name a preview. The route takes those. */
const UNUSUAL_PATH = /^[^/]|[\\#]|\/(\.|%2e)|(\+|%2b)\/*$/i;

interface Begun {
  request: IncomingMessage;
  path: string;
  outcome: Outcome | Promise<Outcome>;
  sampledAtMs: number;
}

/**
 * Answers short links without SvelteKit, which costs several times as much a request. It gives the same
 * answers as `[slug]/+server.ts`, and hands everything else to `next`.
 */
export function fastLane(web: Web, next: RequestListener): Listener {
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
    const answer = readyAnswer(web, outcome, request.headers);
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

  function visit(
    { method = 'GET', url = '/', headers, socket }: IncomingMessage,
    path: string,
  ): Outcome | Promise<Outcome> {
    const [peer, mark] = [socket.remoteAddress ?? '', url.indexOf('?')];
    try {
      return follow(web, arrivalDomain(web, peer, headers), path, {
        address: web.clients.address(peer, headers),
        country: web.clients.country(peer, headers),
        headers,
        query: mark < 0 ? '' : url.slice(mark + 1),
        speculative: isSpeculative(method, headers),
      });
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Null for a request that is not the lane's. */
  function begin(request: IncomingMessage): Begun | null {
    const { method, url = '/' } = request;
    if (method !== 'GET' && method !== 'HEAD') return null;
    const mark = url.indexOf('?');
    const pathname = mark < 0 ? url : url.slice(0, mark);
    const path = UNUSUAL_PATH.test(pathname) ? null : linkPath(pathname);
    if (path === null) return null;
    const sampledAtMs = web.metrics.timesNext() ? performance.now() : UNTIMED;
    return { request, path, sampledAtMs, outcome: visit(request, path) };
  }

  /** What the shortcut could not finish. Its click may be counted already. */
  let handedOn: Begun | null = null;

  function shortcut(request: IncomingMessage): Answer | undefined {
    const begun = (handedOn = begin(request));
    if (begun === null || begun.outcome instanceof Promise || begun.outcome.location === undefined) return;
    handedOn = null;
    countOutcome(web, begun.outcome);
    if (begun.sampledAtMs !== UNTIMED) timeRedirect(web, begun.sampledAtMs);
    return redirectAnswer(begun.outcome);
  }

  function listener(request: IncomingMessage, response: ServerResponse): void {
    const begun = handedOn?.request === request ? handedOn : begin(request);
    handedOn = null;
    if (begun === null) return next(request, response);
    const { path, outcome, sampledAtMs } = begun;
    if (logs) logWhenAnswered(request, response, decodePath(path) ?? '');
    if (!(outcome instanceof Promise)) return send(request, response, outcome, sampledAtMs);
    outcome
      .then((late) => send(request, response, late, sampledAtMs))
      .catch((error: unknown) => fail(response, error));
  }

  return Object.assign(listener, { shortcut: logs ? undefined : shortcut });
}
