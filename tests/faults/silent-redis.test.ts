import { expect, it } from 'vitest';
import {
  ask,
  everyCall,
  expectOutage,
  expectRecovery,
  formOf,
  saysRetry,
  siteForTest,
  sendToRedis,
  visitMenu,
  type Call,
} from '../support/redis/outage';

const BOUND_MS = 2000;

it('with Redis frozen, known links redirect, the rest says when to retry, and each click counts once', async () => {
  const site = await siteForTest();
  site.redis.freeze();
  await expectOutage(site);
  await site.shrink.clock.advance(3_600_000);
  await visitMenu(site, 10);
  site.redis.thaw();
  await expectRecovery(site, 11);
});

it('with Redis frozen, every route answers within two seconds', async () => {
  const site = await siteForTest();
  // A busy machine slows some calls, once. A call that waits for Redis twice is slow every time.
  async function slowAmong(calls: Call[]): Promise<Call[]> {
    site.redis.freeze();
    const timed = calls.map(async (call) => {
      const startedAt = performance.now();
      await ask(site, call);
      return performance.now() - startedAt > BOUND_MS ? [call] : [];
    });
    const found = (await Promise.all(timed)).flat();
    site.redis.thaw();
    await expect.poll(async () => (await site.shrink.api('GET', '/readyz')).status).toBe(200);
    return found;
  }
  // So many at once would mostly wait for each other.
  const AT_ONCE = 30;
  let slow = await slowAmong(everyCall(site));
  for (let round = 0; round < 3; round++) {
    const open = slow.splice(0);
    while (open.length > 0) slow = [...slow, ...(await slowAmong(open.splice(0, AT_ONCE)))];
  }
  expect(slow.map(({ name }) => name)).toEqual([]);
}, 180_000);

it('a server that is stopped while Redis is frozen still ends, and says what it lost', async () => {
  const site = await siteForTest();
  site.redis.freeze();
  await visitMenu(site, 1);
  expect(await site.shrink.visit('/', formOf({ url: 'https://example.com/' }))).toSatisfy(saysRetry);
  await site.shrink.stop();
  expect(await site.shrink.exited).toBe(0);
  expect(site.shrink.output()).toContain('the last clicks on 1 links are lost');
});

it('while Redis loads its data, no link is called missing, and each click counts once', async () => {
  // Redis takes 10 ms over each key of a snapshot, and answers in between.
  const slowly = ['--key-load-delay', '10000', '--loading-process-events-interval-bytes', '1024'];
  const site = await siteForTest([...slowly, '--rdbcompression', 'no', '--appendonly', 'no']);
  const fill = "for n = 1, 4000 do redis.call('SET', n, string.rep('x', 1024)) end";
  await sendToRedis(site.redis, 'EVAL', fill, '0');
  await sendToRedis(site.redis, 'SAVE');
  await site.redis.kill();

  const loaded = site.redis.restart();
  const ping = () => sendToRedis(site.redis, 'PING').catch(String);
  await expect.poll(ping).toContain('LOADING');
  await expect.poll(site.shrink.output).toContain('Connected to Redis again');
  await expectOutage(site);
  await visitMenu(site, 10);
  expect(await ping()).toContain('LOADING');

  await sendToRedis(site.redis, 'CONFIG', 'SET', 'key-load-delay', '0');
  await loaded;
  await expectRecovery(site, 11);
});
