import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { listen } from '$lib/server/http/server/listen';
import { parseConfig } from '$lib/server/platform/settings/config';

async function post(socket: Socket): Promise<string> {
  socket.write('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 0\r\n\r\n');
  return String(await once(socket, 'data'));
}

it('a draining server takes one more request on an idle connection, and closes the rest once it is quiet', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const server = await listen(parseConfig({ PORT: '0' }), (_request, response) => response.end());
  const open = () => connect(Number(new URL(server.url).port), '127.0.0.1');
  const [used, idle] = [open(), open()];
  await Promise.all([post(used), post(idle)]);

  const drained = server.drain();
  async function connecting(): Promise<string> {
    const socket = open();
    return once(socket, 'connect')
      .then(() => 'accepted', String)
      .finally(() => socket.destroy());
  }
  await expect.poll(connecting, { interval: 1 }).toContain('ECONNREFUSED');
  expect(await post(used)).toMatch(/200 OK[^]*Connection: close/);

  const closed = once(idle, 'close');
  vi.advanceTimersByTime(1000);
  await Promise.all([closed, drained]);
});
