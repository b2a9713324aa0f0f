import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { decodePath, linkPath } from '$lib/domain/urls/code';
import { isSpeculative } from '$lib/domain/visits/visit';
import { follow, type Outcome } from '../../features/visits/follow';
import { directAnswer, noticeKey, redirectAnswer } from './answers';
import { countOutcome, logRequest, SHORT_LINK_ROUTE, timeRedirect, UNTIMED } from './observe';
import { arrivalDomain, type Answer, type Web } from './web';
import type { Listener } from './shortcut';

/** Matches the paths that are left to the route: those that a URL parser would rewrite, and previews. */
const UNUSUAL_PATH = /^[^/]|[\\#]|\/(\.|%2e)|(\+|%2b)\/*$/i;

interface StartedVisit {
  request: IncomingMessage;
  path: string;
  outcome: Outcome | Promise<Outcome>;
  sampledAtMs: number;
}

/**
 * Answers short links without SvelteKit, which costs several times as much a request. It gives the same
 * answers as `[slug]/+server.ts`, and hands everything else to `next`.
 */
export function fastPath(web: Web, next: RequestListener): Listener {
  const logs = web.config.LOG_REQUESTS !== 'off';
  /** The responses to log here. One that is passed to SvelteKit after all is removed, since the route logs it. */
  const unlogged = new WeakSet<ServerResponse>();
  // The answers of one turn of the event loop are sent together, so a proxy on this machine is woken once for all.
  const batch: { response: ServerResponse; answer: Answer; sampledAtMs: number }[] = [];

  function sendBatch(): void {
    for (const { response, answer, sampledAtMs } of batch.splice(0)) {
      try {
        response.writeHead(answer.status, answer.headers).end(answer.body);
        if (sampledAtMs !== UNTIMED) timeRedirect(web, sampledAtMs);
      } catch (error) {
        fail(response, error);
      }
    }
  }

  function renderedNotice({ socket, headers }: IncomingMessage, kind: string): Answer | undefined {
    return web.notices.get(
      noticeKey(web, kind, arrivalDomain(web, socket.remoteAddress ?? '', headers), headers),
    );
  }

  function send(
    request: IncomingMessage,
    response: ServerResponse,
    outcome: Outcome,
    sampledAtMs: number,
  ): void {
    const answer = directAnswer(outcome) ?? renderedNotice(request, outcome.kind);
    // Only a notice can be missing, and a visit that gets one has not been counted.
    if (answer === undefined) {
      unlogged.delete(response);
      return next(request, response);
    }
    countOutcome(web, outcome);
    if (batch.push({ response, answer, sampledAtMs }) === 1) setImmediate(sendBatch);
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

  /** Returns null unless the request is a GET or HEAD of a plain short link. */
  function start(request: IncomingMessage): StartedVisit | null {
    const { method, url = '/' } = request;
    if (method !== 'GET' && method !== 'HEAD') return null;
    const mark = url.indexOf('?');
    const pathname = mark < 0 ? url : url.slice(0, mark);
    const path = UNUSUAL_PATH.test(pathname) ? null : linkPath(pathname);
    if (path === null) return null;
    const sampledAtMs = web.metrics.timesNext() ? performance.now() : UNTIMED;
    return { request, path, sampledAtMs, outcome: visit(request, path) };
  }

  /** The visit that the shortcut started and left to the listener. Its click may be counted already. */
  let unfinished: StartedVisit | null = null;

  function shortcut(request: IncomingMessage): Answer | undefined {
    const started = (unfinished = start(request));
    if (started === null || started.outcome instanceof Promise || started.outcome.location === undefined)
      return;
    unfinished = null;
    countOutcome(web, started.outcome);
    if (started.sampledAtMs !== UNTIMED) timeRedirect(web, started.sampledAtMs);
    return redirectAnswer(started.outcome);
  }

  function listener(request: IncomingMessage, response: ServerResponse): void {
    const started = unfinished?.request === request ? unfinished : start(request);
    unfinished = null;
    if (started === null) return next(request, response);
    const { path, outcome, sampledAtMs } = started;
    if (logs) logWhenAnswered(request, response, decodePath(path) ?? '');
    if (!(outcome instanceof Promise)) return send(request, response, outcome, sampledAtMs);
    outcome
      .then((late) => send(request, response, late, sampledAtMs))
      .catch((error: unknown) => fail(response, error));
  }

  return Object.assign(listener, { shortcut: logs ? undefined : shortcut });
}
