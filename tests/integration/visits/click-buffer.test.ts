import { expect, it, onTestFinished, vi } from 'vitest';
import type { Link } from '$lib/domain/links/link';
import { readClicks } from '$lib/server/storage/links/read-links';
import { isReady, type Store } from '$lib/server/storage/store';
import { createClickBuffer, type BufferLimits } from '$lib/server/storage/visits/click-buffer';
import { QUIET, redisForTest, storedLink, storeForTest } from '../../support/redis/store';

const CLICK = {
  address: '192.0.2.1',
  agent: 'a',
  destination: null,
  referrer: 'direct',
  country: 'DE',
  campaign: null,
};

function bufferOn(store: Store, limits?: BufferLimits) {
  const buffer = createClickBuffer(store, QUIET, { secret: 'secret', zone: 'UTC' }, limits);
  onTestFinished(buffer.stop);
  return { ...buffer, add: (link: Link) => buffer.add(link, Date.now(), CLICK) };
}

it('sums the clicks of many links over several batches', async () => {
  const store = await storeForTest();
  const buffer = bufferOn(store);
  const links = await Promise.all(Array.from({ length: 450 }, (_, index) => storedLink(store, `c${index}`)));
  links.forEach((link, index) => Array.from({ length: index }, () => buffer.add(link)));
  expect(await buffer.flush()).toBe(true);
  expect(await Promise.all(links.map(({ code }) => readClicks(store, code)))).toEqual([...links.keys()]);
});

it('follows a flush at once with one that fell due meanwhile', async () => {
  const store = await storeForTest();
  const [first, second] = [await storedLink(store, 'first'), await storedLink(store, 'second')];
  // The buffer's timer never fires, so only its size starts a flush.
  vi.useFakeTimers({ toFake: ['setInterval'] });
  const buffer = bufferOn(store, { flushAtCounters: 1, maxCounters: 100, maxDetails: 100 });
  vi.useRealTimers();

  buffer.onFlushed((links) => links.includes(first) && buffer.add(second));
  buffer.add(first);
  await expect.poll(() => readClicks(store, 'second')).toBe(1);
});

it('counts a flush once although its reply never came', async () => {
  const redis = await redisForTest();
  const store = await storeForTest(redis.url);
  const buffer = bufferOn(store);
  const link = await storedLink(store, 'menu');
  buffer.add(link);
  await buffer.flush();

  // The frozen Redis takes the batch in after the buffer has given up on it.
  redis.freeze();
  buffer.add(link);
  expect(await buffer.flush()).toBe(false);
  redis.thaw();
  await expect.poll(() => readClicks(store, 'menu')).toBe(2);

  buffer.add(link);
  expect(await buffer.flush()).toBe(true);
  expect(await readClicks(store, 'menu')).toBe(3);
});

it('gives late clicks neither to a deleted link nor to its successor', async () => {
  const store = await storeForTest();
  const buffer = bufferOn(store);
  const [gone, replaced] = [await storedLink(store, 'gone'), await storedLink(store, 'replaced')];
  await store.redis.command('DEL', store.keys.link('gone'), store.keys.link('replaced'));
  await storedLink(store, 'replaced');
  buffer.add(gone);
  buffer.add(replaced);
  await buffer.flush();
  const [first = '', ...rest] = [...store.keys.parts('gone'), ...store.keys.parts('replaced')];
  expect(await store.redis.command('EXISTS', first, ...rest)).toBe(0);
});

it('keeps what fits through an outage, and reports what it drops', async () => {
  const redis = await redisForTest();
  const store = await storeForTest(redis.url);
  const buffer = bufferOn(store, { flushAtCounters: 100, maxCounters: 2, maxDetails: 100 });
  const links = await Promise.all(['a', 'b', 'c'].map((code) => storedLink(store, code)));
  await redis.kill();
  for (const link of [...links, ...links]) buffer.add(link);
  expect(await buffer.flush()).toBe(false);
  expect(buffer.status()).toMatchObject({ counters: 2, droppedClicks: 2 });

  await redis.restart();
  await expect.poll(() => isReady(store)).toBe(true);
  expect(await buffer.flush()).toBe(true);
  expect(await Promise.all(links.map(({ code }) => readClicks(store, code)))).toEqual([2, 2, 0]);
});
