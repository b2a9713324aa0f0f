import type { RequestEvent } from '@sveltejs/kit';
import { failureBodyOf, type Result } from '$lib/domain/result';
import type { LiveFeed } from '../../features/statistics/live';
import { UNBUFFERED } from '../server/headers';

/** Well within the minute after which proxies close a silent connection. */
const HEARTBEAT_MS = 15_000;
const LAST_EVENT_TIMEOUT_MS = 1000;

const HEADERS = { 'content-type': 'text/event-stream', ...UNBUFFERED };

function eventText(event: Result<string>): string {
  return event.ok
    ? `data: ${event.value}\n\n`
    : `event: end\ndata: ${JSON.stringify(failureBodyOf(event))}\n\n`;
}

/** Server-sent events. The next one is made only when the connection has taken the last. */
export function eventStreamResponse({ request, platform }: RequestEvent, feed: LiveFeed): Response {
  if (request.method === 'HEAD') {
    feed.close();
    return new Response(null, { headers: HEADERS });
  }
  let isDone = false;
  let heartbeat: NodeJS.Timeout | undefined;

  // A client that has stopped reading would keep its connection, and hold up a shutdown.
  void feed.ended.then(() => {
    setTimeout(() => isDone || platform?.req.socket.destroy(), LAST_EVENT_TIMEOUT_MS).unref();
  });

  function finish(): void {
    isDone = true;
    clearInterval(heartbeat);
    feed.close();
  }

  async function pull(stream: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const beat = (): void => {
      if (stream.desiredSize === 0) stream.enqueue(Buffer.from(': heartbeat\n\n'));
    };
    heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
    const event = await feed.next().finally(() => clearInterval(heartbeat));
    if (isDone) return;
    if (event !== null) return stream.enqueue(Buffer.from(eventText(event)));
    finish();
    stream.close();
  }

  const body = new ReadableStream({ pull, cancel: finish }, { highWaterMark: 0 });
  return new Response(body, { headers: HEADERS });
}
