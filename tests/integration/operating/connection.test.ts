import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { askRedis } from '../../support/redis/redis';
import { redisForTest, storeForTest } from '../../support/redis/store';

it('waits for a frozen Redis once, and then refuses without waiting until it is back', async () => {
  const server = await redisForTest();
  const { redis } = await storeForTest(server.url);
  server.freeze();
  await expect(redis.command('GET', 'key')).rejects.toMatchObject({ name: 'Outage' });
  const nextTurn = new Promise((resolve) => setImmediate(resolve));
  await expect(Promise.race([redis.command('GET', 'key'), nextTurn])).rejects.toMatchObject({
    name: 'Outage',
  });
  server.thaw();
  await expect.poll(() => redis.command('GET', 'key')).toBeNull();
});

it('leaves a demoted primary, subscribers too, when its address leads to a new one', async () => {
  const [old, promoted] = [await redisForTest(), await redisForTest()];
  let port = old.port;
  const address = createServer((socket) => {
    const upstream = connect(port, '127.0.0.1').on('error', () => socket.destroy());
    socket
      .on('error', () => upstream.destroy())
      .pipe(upstream)
      .pipe(socket);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void address.close());
  await once(address, 'listening');
  const { redis } = await storeForTest(`redis://127.0.0.1:${(address.address() as AddressInfo).port}`);
  let gaps = 0;
  await redis.subscribe('news', { onMessage() {}, onGap: () => gaps++ });
  const gapsBefore = gaps;

  await askRedis(old.url, 'REPLICAOF', '127.0.0.1', String(promoted.port));
  port = promoted.port;
  await expect.poll(() => redis.command('SET', 'key', 'value')).toBe('OK');
  await expect.poll(() => askRedis(promoted.url, 'PUBLISH', 'news', 'hello')).toBe(1);
  expect(gaps).toBeGreaterThan(gapsBefore);
});
