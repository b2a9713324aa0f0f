import { expect, it, onTestFinished } from 'vitest';
import type { Link } from '$lib/domain/links/link';
import { campaignEntry } from '$lib/domain/statistics/sources';
import { removeLink } from '$lib/server/storage/links/links';
import { readStoredLink } from '$lib/server/storage/links/read-links';
import { mergeAggregates } from '$lib/server/storage/statistics/merge';
import { readStoredStatistics } from '$lib/server/storage/statistics/statistics';
import { isReady } from '$lib/server/storage/store';
import { createClickBuffer, type BufferLimits } from '$lib/server/storage/visits/click-buffer';
import type { Click } from '$lib/server/storage/visits/counter';
import { QUIET, redisForTest, storedLink, storeForTest } from '../../support/redis/store';

const NOW = Date.now();
const sum = (entries: { clicks: number }[]) => entries.reduce((total, { clicks }) => total + clicks, 0);

async function counting(fields?: Partial<Link>, limits?: BufferLimits) {
  const redis = await redisForTest(['--appendfsync', 'always']);
  const store = await storeForTest(redis.url);
  const buffer = createClickBuffer(store, QUIET, { secret: 'secret', zone: 'UTC' }, limits);
  onTestFinished(buffer.stop);
  const link = await storedLink(store, 'menu', fields);
  const keys = () => store.redis.serverCommand<string[]>('KEYS', '*{menu}*');
  return {
    redis,
    store,
    buffer,
    keys,
    click: (click: Partial<Click>) =>
      buffer.add(link, NOW, {
        address: '192.0.2.1',
        agent: 'a',
        destination: null,
        referrer: 'direct',
        country: 'DE',
        campaign: null,
        ...click,
      }),
    /** They are the same before and after the pending clicks are merged. */
    async figures() {
      await buffer.flush();
      const { totals } = await readStoredStatistics(store, 'menu');
      await mergeAggregates(store, ['menu'], NOW);
      const merged = await readStoredStatistics(store, 'menu');
      expect(merged.totals).toEqual(totals);
      return merged;
    },
    async bytes() {
      const sizes = (await keys()).map((key) =>
        store.redis.serverCommand<number>('MEMORY', 'USAGE', key, 'SAMPLES', '0'),
      );
      return (await Promise.all(sizes)).reduce((total, size) => total + size);
    },
  };
}

it('100,000 made-up sources leave the memory capped and the totals exact, and a later favourite still rises', async () => {
  const { click, figures, bytes, buffer } = await counting();
  for (let index = 0; index < 100_000; index++) {
    click({
      agent: `v${index}`,
      referrer: `${index}.example`,
      campaign: campaignEntry(`utm_source=${index}`),
    });
    if (index >= 80_000 && index % 100 === 0) click({ agent: `v${index}`, referrer: 'favourite.example' });
    if (index % 10_000 === 0) await buffer.flush();
  }
  const { totals, lists } = await figures();
  expect([totals.clicks, sum(lists.referrers), sum(lists.campaigns)]).toEqual([100_200, 100_200, 100_000]);
  expect([lists.referrers.length, lists.campaigns.length]).toEqual([1000, 1000]);
  expect(lists.referrers.slice(0, 2).map(({ name }) => name)).toEqual(['other', 'favourite.example']);
  expect(lists.referrers[1]!.clicks).toBeGreaterThan(100);
  expect(lists.referrers[1]!.clicks).toBeLessThanOrEqual(200);
  // The salt is random, and this is six times a HyperLogLog's standard error.
  expect(Math.abs(totals.uniqueVisitors - 100_000)).toBeLessThan(5000);
  expect(await bytes()).toBeLessThan(600_000);
});

it('many clicks take no more room, and so no more reading, than a few', async () => {
  const { click, figures, bytes } = await counting();
  for (let index = 0; index < 10; index++) click({});
  await figures();
  const few = await bytes();
  for (let index = 0; index < 1_000_000; index++) click({});
  expect((await figures()).totals).toMatchObject({ clicks: 1_000_010, uniqueVisitors: 1 });
  expect(await bytes()).toBeLessThan(few + 100);
});

it('a buffer too full for details still counts the clicks, as “other”', async () => {
  const { click, figures, buffer } = await counting(
    {},
    { flushAtCounters: 10, maxCounters: 10, maxDetails: 1 },
  );
  for (const referrer of ['a.example', 'b.example', 'c.example']) click({ referrer });
  expect((await figures()).lists.referrers).toEqual([
    { name: 'other', clicks: 2 },
    { name: 'a.example', clicks: 1 },
  ]);
  expect(buffer.status()).toMatchObject({ droppedClicks: 0, droppedDetails: 2, counters: 0 });
});

it('keeps the sources of clicks from before and during an outage, however many flushes fail', async () => {
  const { click, figures, buffer, redis, store } = await counting();
  await redis.kill();
  const referrers = ['a.example', 'b.example', 'c.example', 'd.example'];
  for (const referrer of referrers) {
    click({ referrer });
    expect(await buffer.flush()).toBe(false);
  }
  await redis.restart();
  await expect.poll(() => isReady(store)).toBe(true);
  const { lists } = await figures();
  expect(lists.referrers.map(({ name }) => name).sort()).toEqual(referrers);
  expect(sum(lists.referrers)).toBe(4);
});

it('every key of an expiring link has a TTL, and a delete leaves none', async () => {
  const { store, buffer, click, figures, keys } = await counting({ expiresAt: NOW + 60_000 });

  for (let index = 0; index < 10; index++) {
    click({ campaign: campaignEntry('utm_source=x') });
    await figures();
  }
  expect((await figures()).lists.countries).toEqual([{ name: 'DE', clicks: 10 }]);
  click({});
  await buffer.flush();
  const ends = await Promise.all(
    (await keys()).map((key) => store.redis.command<number>('PEXPIRETIME', key)),
  );
  expect(ends).toHaveLength(4);
  expect(Math.min(...ends)).toBeGreaterThan(NOW);
  expect(Math.max(...ends)).toBe(await store.redis.command('PEXPIRETIME', store.keys.link('menu')));
  await removeLink(store, (await readStoredLink(store, 'menu'))!);
  expect(await keys()).toEqual([]);
});
