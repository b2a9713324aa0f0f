import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, type AddressInfo, type Socket } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { closeSilentConnections } from '$lib/server/http/server/listen';

it('keeps an idle connection for longer than a balancer does, and closes a stalled one sooner', async () => {
  const server = createServer({ keepAliveTimeout: 0 }, ({ url }, response) =>
    url === '/stall' ? response.write('a') : response.end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const stop = closeSilentConnections(server);
  onTestFinished(() => {
    stop();
    vi.useRealTimers();
    server.close().closeAllConnections();
  });
  const open = () => connect((server.address() as AddressInfo).port, '127.0.0.1');
  const [silent, pooled, stalled] = [open(), open(), open()];
  async function ask(socket: Socket, path = '/') {
    socket.write(`GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`);
    return String(await once(socket, 'data'));
  }

  await Promise.all([ask(silent), ask(pooled), ask(stalled, '/stall')]);
  vi.advanceTimersByTime(260_000);
  await once(stalled, 'close');
  vi.advanceTimersByTime(780_000);
  expect(await ask(pooled)).toContain('200 OK');
  vi.advanceTimersByTime(130_000);
  await once(silent, 'close');
  expect(await ask(pooled)).toContain('200 OK');
});
