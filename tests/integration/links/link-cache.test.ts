import { expect, it } from 'vitest';
import { createLinkCache } from '$lib/server/storage/links/link-cache';
import { redisForTest, storedLink, storeForTest } from '../../support/redis/store';

const NOW = Date.now();
const clock = () => NOW;

it('holds a link once it was read, for a minute at most', async () => {
  const store = await storeForTest();
  const cache = await createLinkCache(store, clock);
  const link = await storedLink(store, 'menu');
  expect(cache.peek('menu', NOW)).toBeUndefined();
  expect(await cache.load('menu')).toEqual(link);
  expect(cache.peek('menu', NOW + 59_999)).toEqual(link);
  expect(cache.peek('menu', NOW + 60_000)).toBeUndefined();
});

it('forgets a link that another process announces as changed', async () => {
  const store = await storeForTest();
  const cache = await createLinkCache(store, clock);
  await storedLink(store, 'menu');
  await cache.load('menu');
  await store.redis.serverCommand('PUBLISH', store.keys.changes, 'menu');
  await expect.poll(() => cache.peek('menu', NOW)).toBeUndefined();
});

it('does not keep a read that a change overtook', async () => {
  const store = await storeForTest();
  const cache = await createLinkCache(store, clock);
  await storedLink(store, 'menu');
  const read = cache.load('menu');
  cache.forget('menu');
  await read;
  expect(cache.peek('menu', NOW)).toBeUndefined();
});

it('gives known links during an outage, and never calls an unknown one missing', async () => {
  const redis = await redisForTest();
  const store = await storeForTest(redis.url);
  const cache = await createLinkCache(store, clock);
  const link = await storedLink(store, 'menu');
  await cache.load('menu');
  await redis.kill();
  await expect.poll(() => cache.peek('menu', NOW)).toBeUndefined();
  expect(await cache.load('menu')).toEqual(link);
  await expect(cache.load('other')).rejects.toMatchObject({ name: 'Outage' });
});

it('lets a sweep over many links replace only 500 of a full cache each second', async () => {
  const store = await storeForTest();
  let now = NOW;
  const cache = await createLinkCache(store, () => now, 600);
  const codes = Array.from({ length: 1200 }, (_, index) => `c${index}`);
  await Promise.all(codes.map((code) => storedLink(store, code)));
  expect(await Promise.all(codes.map(cache.load))).not.toContain(null);
  expect(codes.filter((code) => cache.peek(code, now))).toEqual(codes.slice(500, 1100));
  now += 1000;
  await cache.load('c1199');
  expect(cache.peek('c1199', now)).toBeDefined();
});
