import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { closeSilentConnections } from '$lib/server/http/server/listen';

it('closes a connection that was silent for a whole interval, and keeps one in use', async () => {
  const server = createServer({ keepAliveTimeout: 0 }, (_request, response) => response.end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const stop = closeSilentConnections(server, 1000);
  onTestFinished(() => {
    stop();
    vi.useRealTimers();
    server.close().closeAllConnections();
  });
  const [silent, busy] = [0, 1].map(() => connect((server.address() as AddressInfo).port, '127.0.0.1'));
  async function ask(socket = busy!) {
    socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
    return String(await once(socket, 'data'));
  }

  await Promise.all([ask(silent), ask()]);
  vi.advanceTimersByTime(1000);
  await ask();
  vi.advanceTimersByTime(1000);
  await once(silent!, 'close');
  expect(await ask()).toContain('200 OK');
});
