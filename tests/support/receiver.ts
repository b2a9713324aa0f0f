import { text } from 'node:stream/consumers';
import type { ServerResponse } from 'node:http';
import { Webhook } from 'standardwebhooks';
import { startDestination } from './destination';

export interface Received {
  path: string;
  id: string;
  headers: Record<string, string>;
  text: string;
  type: string;
  timestamp: string;
  data: ReturnType<typeof JSON.parse>;
}

export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

/** A receiver of webhooks on loopback. It answers 200, unless `answers` has a status or a handler for the path. */
export async function startReceiver() {
  const received: Received[] = [];
  const answers: Record<string, number | 'hang' | ((response: ServerResponse, message: Received) => void)> =
    {};
  const site = await startDestination(async (request, response) => {
    const [path, body, headers] = [request.url!, await text(request), request.headers as Received['headers']];
    const message = { path, id: headers['webhook-id']!, headers, text: body, ...JSON.parse(body) };
    received.push(message);
    const answer = answers[path] ?? 200;
    if (typeof answer === 'function') answer(response, message);
    else if (answer !== 'hang') response.writeHead(answer).end(answer === 200 ? 'thanks' : 'not <b>now</b>');
  });
  return {
    ...site,
    answers,
    /** The setting without which Shrink refuses it. */
    allowed: { WEBHOOK_ALLOW_HOSTS: new URL(site.origin).host },
    at: (path: string) => received.filter((each) => each.path === path),
  };
}

/** Throws unless the specification's own library accepts the message. */
export function verify(secret: string, { text, headers }: Received): unknown {
  return new Webhook(secret).verify(text, headers);
}
