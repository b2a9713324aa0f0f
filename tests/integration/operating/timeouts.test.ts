import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { allowSlowBody, limitBodyTime, setBusy } from '$lib/server/http/server/timeouts';
import { closeSilentConnections } from '$lib/server/http/server/listen';

async function startServer() {
  const server = createServer({ requestTimeout: 0 });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => {
    vi.useRealTimers();
    server.close().closeAllConnections();
  });
  /** A request that announces two bytes. */
  async function receive(body: string): Promise<IncomingMessage> {
    const socket = connect((server.address() as AddressInfo).port, '127.0.0.1').on('error', () => {});
    socket.write(`POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\n${body}`);
    return (await once(server, 'request'))[0];
  }
  return { server, receive };
}

it('ends a request whose body is slow, unless it is allowed to be', async () => {
  const { receive } = await startServer();
  const requests = [await receive('ab'), await receive('a'), await receive('a')];
  for (const request of requests) limitBodyTime(request, 1000);
  allowSlowBody(requests[1]!);
  vi.advanceTimersByTime(1000);
  expect(requests.map(({ socket }) => socket.destroyed)).toEqual([false, false, true]);
});

it('keeps a silent connection for as long as the server works on its answer', async () => {
  const { server, receive } = await startServer();
  onTestFinished(closeSilentConnections(server, 1000));
  const { socket } = await receive('ab');
  setBusy(socket, true);
  vi.advanceTimersByTime(10_000);
  expect(socket.destroyed).toBe(false);
  setBusy(socket, false);
  vi.advanceTimersByTime(2000);
  expect(socket.destroyed).toBe(true);
});
