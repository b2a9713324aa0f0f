import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { requestedCode } from '$lib/domain/code';
import { isSpeculative } from '$lib/domain/visit';
import { follow, type Outcome } from '../features/follow';
import { readyAnswer } from './answers';
import type { Answer, Web } from './web';

/** Paths that a URL parser would rewrite, or that name a preview. The route takes those. */
const UNUSUAL_PATH = /^[^/]|[\\#]|^\/(\.|%2e)|(\+|%2b)\/*$/i;

/**
 * Answers short links without SvelteKit, which costs several times as much a request. It gives the same
 * answers as `[slug]/+server.ts`, and hands everything else to `next`.
 */
export function fastLane(web: Web, next: RequestListener): RequestListener {
  // The answers of one turn of the event loop leave together, so a proxy on this machine is woken once for all.
  const outbox: { response: ServerResponse; answer: Answer }[] = [];

  function sendOutbox(): void {
    for (const { response, answer } of outbox.splice(0)) {
      try {
        response.writeHead(answer.status, answer.headers).end(answer.body);
      } catch (error) {
        fail(response, error);
      }
    }
  }

  function send(request: IncomingMessage, response: ServerResponse, outcome: Outcome): void {
    const answer = readyAnswer(web, outcome);
    // Only a notice can be missing, and a visit that gets one has not been counted.
    if (answer === undefined) next(request, response);
    else if (outbox.push({ response, answer }) === 1) setImmediate(sendOutbox);
  }

  function fail(response: ServerResponse, error: unknown): void {
    web.log.error({ err: error }, 'A redirect failed.');
    if (response.headersSent) response.destroy();
    else response.writeHead(500).end();
  }

  return (request, response) => {
    const { method, url = '/', headers } = request;
    if (method !== 'GET' && method !== 'HEAD') return next(request, response);
    const mark = url.indexOf('?');
    const path = mark < 0 ? url : url.slice(0, mark);
    const code = UNUSUAL_PATH.test(path) ? null : requestedCode(path);
    if (code === null) return next(request, response);

    try {
      const peer = request.socket.remoteAddress ?? '';
      const outcome = follow(web, code, {
        address: web.clients.address(peer, headers),
        country: web.clients.country(peer, headers),
        headers,
        query: mark < 0 ? '' : url.slice(mark + 1),
        speculative: isSpeculative(method, headers),
      });
      if (outcome instanceof Promise) {
        outcome
          .then((late) => send(request, response, late))
          .catch((error: unknown) => fail(response, error));
      } else send(request, response, outcome);
    } catch (error) {
      fail(response, error);
    }
  };
}
