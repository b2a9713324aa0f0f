import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import type { RequestEvent } from '@sveltejs/kit';
import { expect, it, onTestFinished } from 'vitest';
import { startApp } from '$lib/server/app';
import { NOBODY } from '$lib/server/features/services';
import { countClick } from '$lib/server/features/visits/count';
import { openLiveFeed } from '$lib/server/features/statistics/live';
import { eventStreamResponse } from '$lib/server/http/api/event-stream';
import { parseConfig } from '$lib/server/platform/settings/config';
import { BROWSER_AGENT } from '../../support/clients/http';
import { newPrefix, sharedRedisUrl } from '../../support/redis/redis';
import { ADMIN_TOKEN } from '../../support/server';
import { storedLink } from '../../support/redis/store';

const CALLER = {
  ...NOBODY,
  origin: 'http://127.0.0.1',
  arrivedOn: null,
  ownDomain: null,
  address: '203.0.113.1',
};
const VISIT = {
  address: CALLER.address,
  headers: { 'user-agent': BROWSER_AGENT },
  query: '',
  speculative: false,
};

async function socketForTest(): Promise<Socket> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = connect((server.address() as AddressInfo).port, '127.0.0.1');
  onTestFinished(() => void (client.destroy(), server.close()));
  return (await once(server, 'connection'))[0];
}

it('a reader that falls behind skips to the newest figures, and is cut off at shutdown', async () => {
  const app = await startApp(
    parseConfig({ REDIS_URL: sharedRedisUrl(), REDIS_PREFIX: newPrefix(), ADMIN_TOKEN }),
  );
  onTestFinished(app.stop);
  const link = await storedLink(app.store, 'busy');
  const socket = await socketForTest();
  async function open() {
    const feed = await openLiveFeed(app, CALLER, { code: link.code });
    if (!feed.ok) throw new Error(feed.message);
    const event = { request: new Request(CALLER.origin), platform: { req: { socket } } } as RequestEvent;
    const reader = eventStreamResponse(event, feed.value).body!.getReader();
    return async () =>
      JSON.parse(
        Buffer.from((await reader.read()).value!)
          .toString()
          .slice(6),
      ).clicks;
  }
  const [readSlowly, readAtOnce] = await Promise.all([open(), open()]);
  expect([await readSlowly(), await readAtOnce()]).toEqual([0, 0]);
  for (const clicks of [1, 2, 3]) {
    countClick(app, link, VISIT, link.url, app.clock());
    await app.clicks.flush();
    expect(await readAtOnce()).toBe(clicks);
  }
  expect(await readSlowly()).toBe(3);

  app.live.stop();
  await once(socket, 'close');
  expect(app.live.size()).toBe(0);
});
