import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { eventsForTest } from '../../support/clients/events';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';
import { startShrink, type Shrink } from '../../support/server';
import { redisForTest } from '../../support/redis/store';

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

async function watch(server: Shrink, code: string, query = '') {
  const stream = await eventsForTest(server.origin, `/api/v1/stats/${code}/live${query}`);
  expect(stream.status).toBe(200);
  await expect.poll(stream.last).toBeDefined();
  return stream;
}

function edit(link: { code: string; manageToken: string }, body: unknown) {
  return shrink.api('PATCH', `/api/v1/links/${link.code}`, { body, token: link.manageToken });
}

it('sends the statistics at once, and again after a click on another process', async () => {
  const other = await shrinkForTest({ REDIS_PREFIX: shrink.prefix });
  const { code } = await shrink.shorten();
  const stream = await watch(shrink, code);
  const past = await watch(shrink, code, '?to=2020-01-01');
  expect(stream.headers).toMatchObject({ 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' });
  expect(stream.events).toMatchObject([{ name: undefined, data: { code, clicks: 0 } }]);

  await other.visit(`/${code}`, { headers: { referer: 'https://news.example/a' } });
  await expect.poll(() => [stream.last().clicks, past.last().referrers.length]).toEqual([1, 1]);
  expect(stream.last()).toEqual((await shrink.api('GET', `/api/v1/stats/${code}`)).body.data);
  expect(past.last().clicks).toBe(0);
});

it('refuses in JSON what the statistics refuse, and answers HEAD without a stream', async () => {
  const { code } = await shrink.shorten({ private_stats: true });
  const reason = async (path: string) => (await shrink.api('GET', `/api/v1/stats/${path}`)).body.reason;
  expect(await reason('nothing/live')).toBe('not_found');
  expect(await reason(`${code}/live`)).toBe('token_required');
  expect(await reason(`${code}/live?token=wrong`)).toBe('wrong_token');
  expect(await reason(`${code}/live?from=yesterday`)).toBe('invalid_input');
  const open = await shrink.shorten();
  expect((await shrink.api('HEAD', `/api/v1/stats/${open.code}/live`)).status).toBe(200);
});

it('ends when the link is deleted, and shows nothing of the next link with its code', async () => {
  const { code, manageToken } = await shrink.shorten({ customAlias: 'reused' });
  const stream = await watch(shrink, code, `?token=${manageToken}`);
  await shrink.api('DELETE', `/api/v1/links/${code}`, { token: manageToken });
  await shrink.shorten({ customAlias: code, url: 'https://example.com/next', password: 'open sesame' });
  expect(await stream.closed).toBe(true);
  expect(stream.events.slice(1)).toMatchObject([{ name: 'end', data: { reason: 'not_found' } }]);
});

it('takes from each watcher what an edit hides from it', async () => {
  const link = await shrink.shorten();
  const visitor = await watch(shrink, link.code);
  const owner = await watch(shrink, link.code, `?token=${link.manageToken}`);
  await edit(link, { password: 'open sesame' });
  await expect.poll(() => visitor.last().originalUrl).toBeNull();

  const { statsToken } = (await edit(link, { private_stats: true })).body.data;
  await visitor.closed;
  expect(visitor.events.at(-1)).toMatchObject({ name: 'end', data: { reason: 'token_required' } });

  const reader = await watch(shrink, link.code, `?token=${statsToken}`);
  await edit(link, { private_stats: false });
  await edit(link, { private_stats: true, url: 'https://example.com/new' });
  await reader.closed;
  expect(reader.last().reason).toBe('token_required');
  await expect.poll(() => owner.last().originalUrl).toBe('https://example.com/new');
});

it('ends for a visitor when the link expires', async () => {
  const stream = await watch(shrink, (await shrink.shorten({ ttl_seconds: 60 })).code);
  await shrink.clock.advance(61_000);
  await stream.closed;
  expect(stream.last().reason).toBe('expired');
});

it('caps the streams of a client, frees the place of one that leaves, and ends all at shutdown', async () => {
  const server = await shrinkForTest({ RATE_LIMITS: '1', TRUST_PROXY: 'loopback' });
  const { code } = await server.shorten();
  const path = `/api/v1/stats/${code}/live`;
  const [first, ...others] = await Promise.all(Array.from({ length: 20 }, () => watch(server, code)));
  const refused = await server.api('GET', path);
  expect([refused.status, refused.body.message]).toEqual([429, expect.stringContaining('20 at a time')]);
  expect((await eventsForTest(server.origin, path, { 'x-forwarded-for': '203.0.113.9' })).status).toBe(200);
  first!.close();
  await expect.poll(async () => (await eventsForTest(server.origin, path)).status).toBe(200);

  await server.stop();
  expect(await server.exited).toBe(0);
  for (const stream of others) expect([await stream.closed, stream.events.length]).toEqual([true, 1]);
});

it('reads once for fifty watchers, little while nothing changes, and on after an outage', async () => {
  const redis = await redisForTest();
  const server = await shrinkForTest({ REDIS_URL: redis.url });
  const client = await connectRedis(redis.url);
  onTestFinished(() => client.destroy());
  const calls = async (command: string) =>
    Number(new RegExp(`cmdstat_${command}:calls=(\\d+)`).exec(await client.info('commandstats'))?.[1] ?? 0);
  const { code } = await server.shorten();
  // The start has read the domains.
  await client.configResetStat();
  const streams = await Promise.all(Array.from({ length: 50 }, () => watch(server, code)));
  const allShow = (clicks: number) =>
    expect.poll(() => streams.every((stream) => stream.last().clicks === clicks)).toBe(true);

  // Only a full read has an HGETALL.
  expect(await calls('hgetall')).toBe(1);
  await client.configResetStat();
  await expect.poll(() => calls('hmget')).toBeGreaterThanOrEqual(2);
  expect(await calls('hmget')).toBeLessThan(streams.length);
  expect([await calls('hgetall'), await calls('mget')]).toEqual([0, 0]);
  await server.visit(`/${code}`);
  await allShow(1);
  expect(await calls('hgetall')).toBe(1);

  await redis.kill();
  await server.visit(`/${code}`);
  expect((await server.api('GET', `/api/v1/stats/${code}/live`)).status).toBe(503);
  await redis.restart();
  await allShow(2);
});
