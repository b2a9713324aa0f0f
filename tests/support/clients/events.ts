import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { onTestFinished } from 'vitest';
import type { Reply } from './http';

interface ServerEvent {
  name: string | undefined;
  data: Reply['body'];
}

/** Reads server-sent events until the current Vitest test ends. */
export async function eventsForTest(origin: string, path: string, headers: Record<string, string> = {}) {
  const request = get(origin + path, { agent: false, headers });
  onTestFinished(() => void request.destroy());
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  const events: ServerEvent[] = [];
  let rest = '';
  response.setEncoding('utf8').on('data', (text: string) => {
    const blocks = (rest + text).split('\n\n');
    rest = blocks.pop()!;
    for (const block of blocks) {
      const data = /^data: (.*)$/m.exec(block)?.[1];
      if (data) events.push({ name: /^event: (.*)$/m.exec(block)?.[1], data: JSON.parse(data) });
    }
  });
  return {
    status: response.statusCode,
    headers: response.headers,
    events,
    last: () => events.at(-1)?.data,
    /** Whether the server ended the stream properly, once the connection has closed. */
    closed: new Promise<boolean>((resolve) => {
      response.on('error', () => {}).on('close', () => resolve(response.complete));
    }),
    close: () => void request.destroy(),
  };
}
