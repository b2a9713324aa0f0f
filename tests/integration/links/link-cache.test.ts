import { expect, it } from 'vitest';
import { pathCandidates } from '$lib/domain/urls/candidates';
import { createLinkCache, type LinkCache } from '$lib/server/storage/links/link-cache';
import { redisForTest, storedLink, storeForTest } from '../../support/redis/store';

const NOW = Date.now();
const clock = () => NOW;
const load = async (cache: LinkCache, path: string) =>
  (await cache.find(null, pathCandidates(path)))?.link ?? null;

it('caches a link once it was read, for a minute at most', async () => {
  const store = await storeForTest();
  const cache = await createLinkCache(store, clock);
  const link = await storedLink(store, 'menu');
  expect(cache.peek('menu', NOW)).toBeUndefined();
  expect(await load(cache, 'menu')).toEqual(link);
  expect(cache.peek('menu', NOW + 59_999)).toEqual(link);
  expect(cache.peek('menu', NOW + 60_000)).toBeUndefined();
});

it('forgets a link that another process announces as changed', async () => {
  const store = await storeForTest();
  const cache = await createLinkCache(store, clock);
  await storedLink(store, 'menu');
  await load(cache, 'menu');
  await store.redis.serverCommand('PUBLISH', store.keys.changes, 'menu');
  await expect.poll(() => cache.peek('menu', NOW)).toBeUndefined();
});

it('does not keep a read that a change overtook', async () => {
  const store = await storeForTest();
  const cache = await createLinkCache(store, clock);
  await storedLink(store, 'menu');
  const read = load(cache, 'menu');
  cache.forget('menu');
  await read;
  expect(cache.peek('menu', NOW)).toBeUndefined();
});

it('gives known links during an outage, and never calls an unknown one missing', async () => {
  const redis = await redisForTest();
  const store = await storeForTest(redis.url);
  const cache = await createLinkCache(store, clock);
  const link = await storedLink(store, 'menu');
  await load(cache, 'menu');
  await redis.kill();
  await expect.poll(() => cache.peek('menu', NOW)).toBeUndefined();
  expect(await load(cache, 'menu')).toEqual(link);
  await expect(load(cache, 'other')).rejects.toMatchObject({ name: 'Outage' });
});

it('lets a sweep over many links replace only 500 of a full cache each second', async () => {
  const store = await storeForTest();
  let now = NOW;
  const cache = await createLinkCache(store, () => now, 600);
  const codes = Array.from({ length: 1200 }, (_, index) => `c${index}`);
  await Promise.all(codes.map((code) => storedLink(store, code)));
  expect(await Promise.all(codes.map((code) => load(cache, code)))).not.toContain(null);
  expect(codes.filter((code) => cache.peek(code, now))).toEqual(codes.slice(500, 1100));
  now += 1000;
  await load(cache, 'c1199');
  expect(cache.peek('c1199', now)).toBeDefined();
});

it('keeps a forwarded path through an outage, and guesses at no other', async () => {
  const redis = await redisForTest();
  const store = await storeForTest(redis.url);
  const cache = await createLinkCache(store, clock);
  const link = await storedLink(store, 'docs', { forwardPath: true });
  await storedLink(store, 'docs/own');
  await load(cache, 'DOCS/a/b');
  await redis.kill();
  expect(await cache.find(null, pathCandidates('DOCS/a/b'))).toEqual({ link, rest: 'a/b', query: '' });
  await expect(load(cache, 'docs/own')).rejects.toMatchObject({ name: 'Outage' });
});

it('asks Redis once for a miss, however many segments it has', async () => {
  const store = await storeForTest((await redisForTest()).url);
  const cache = await createLinkCache(store, clock);
  await store.redis.serverCommand('CONFIG', 'RESETSTAT');
  expect(await load(cache, 'A/b/C/d/E/f/G/h/I/j).')).toBeNull();
  const calls = (await store.redis.serverCommand<string>('INFO', 'commandstats')).match(
    /cmdstat_(?!config|ping)\w+:calls=\d+/g,
  );
  expect(calls).toEqual(['cmdstat_mget:calls=1']);
});
