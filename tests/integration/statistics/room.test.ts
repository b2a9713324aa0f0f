import { expect, it, onTestFinished } from 'vitest';
import { campaignEntry } from '$lib/domain/statistics/sources';
import { NO_LISTS, type DatedList } from '$lib/domain/statistics/stored';
import { SERVER_SUM, workspaceSum } from '$lib/domain/urls/sums';
import { mergeAggregates } from '$lib/server/storage/statistics/merge';
import { readPeriod } from '$lib/server/storage/statistics/period';
import { readStoredStatistics } from '$lib/server/storage/statistics/statistics';
import { restoreSum } from '$lib/server/storage/statistics/sums';
import type { Store } from '$lib/server/storage/store';
import { createClickBuffer } from '$lib/server/storage/visits/click-buffer';
import type { Click } from '$lib/server/storage/visits/counter';
import { QUIET, redisForTest, storedLink, storeForTest } from '../../support/redis/store';

const DAY_MS = 86_400_000;
const TODAY = Math.floor(Date.now() / DAY_MS);
const CLICK = { address: '192.0.2.1', agent: 'a', country: 'DE', campaign: null, destination: null };

function madeUp(name: string | number): Partial<Click> {
  const value = name + '😀'.repeat(100);
  return {
    referrer: `${name}.${'r'.repeat(230)}.example`,
    campaign: campaignEntry(`utm_source=${value}&utm_medium=${value}&utm_campaign=${value}`),
  };
}

async function counting(store: Store) {
  const buffer = createClickBuffer(store, QUIET, { secret: 'secret', zone: 'UTC' });
  onTestFinished(buffer.stop);
  const link = await storedLink(store, 'menu');
  return {
    buffer,
    click: (click: Partial<Click>, day = TODAY) =>
      buffer.add(link, day * DAY_MS, { ...CLICK, referrer: 'direct', ...click }),
    list: async (ref: string, list: DatedList, from = TODAY, to = TODAY) =>
      Object.fromEntries((await readPeriod(store, [ref], { from, to }, [list])).lists.get(list)!),
  };
}

it('a year of long made-up sources takes 700 KB of a link or a sum, and a real source keeps every click', async () => {
  const store = await storeForTest();
  const { buffer, click, list } = await counting(store);
  for (let day = TODAY - 360; day <= TODAY; day += 10) {
    click({ referrer: 'news.example' }, day);
    for (let index = 0; index < 40; index++) click(madeUp(`${day}-${index}`), day);
    await buffer.flush();
    await mergeAggregates(store, ['menu', SERVER_SUM], day * DAY_MS);
  }
  for (const ref of ['menu', SERVER_SUM]) {
    const values = await store.redis.command<string[]>('HVALS', store.keys.part('statistics', ref));
    expect(Buffer.byteLength(values.join(''))).toBeLessThan(700_000);
    const referrers = await list(ref, 'referrers', TODAY - 400);
    expect(referrers['news.example']).toBe(37);
    expect(Object.values(referrers).reduce((sum, clicks) => sum + clicks)).toBe(37 * 41);
  }
});

it('a month that is full of made-up sources with many clicks has room for a new one on its latest day', async () => {
  const store = await storeForTest();
  const { buffer, click, list } = await counting(store);
  const first = Date.parse('2040-01-01') / DAY_MS;
  for (let day = first; day < first + 8; day++) {
    for (let index = 0; index < 300; index++) click(madeUp(`${day}-${index % 30}`), day);
    await buffer.flush();
  }
  click({ referrer: 'news.example' }, first + 8);
  await buffer.flush();
  await mergeAggregates(store, ['menu'], (first + 8) * DAY_MS);
  expect(await list('menu', 'referrers', first + 8, first + 8)).toEqual({ 'news.example': 1 });
});

it('one flush adds 40 KB at most to the pending clicks of a sum', async () => {
  const store = await storeForTest();
  const { buffer, click } = await counting(store);
  for (let index = 0; index < 100; index++) click(madeUp(index));
  await buffer.flush();
  const bytes = await store.redis.command<number>('STRLEN', store.keys.part('pending', SERVER_SUM));
  expect(bytes).toBeGreaterThan(30_000);
  expect(bytes).toBeLessThan(40_000);
});

it('long sources fill the buffer sooner than short ones', async () => {
  const { buffer, click } = await counting(await storeForTest());
  const long = madeUp(1);
  for (let index = 0; index < 20_000; index++) click(long);
  expect(buffer.status()).toMatchObject({ droppedClicks: 0, droppedDetails: 5714 });
});

it('a restore keeps lists that are longer in bytes than counting would let them be', async () => {
  const store = await storeForTest();
  const referrers = Array.from({ length: 500 }, (_, index) => ({ name: madeUp(index).referrer!, clicks: 1 }));
  const totals = { clicks: 500, uniqueVisitors: 0, botClicks: 0, lastClickedAt: null };
  await restoreSum(
    store,
    SERVER_SUM,
    { totals, days: [], hours: [], lists: { ...NO_LISTS, referrers } },
    'then',
  );
  expect((await readStoredStatistics(store, SERVER_SUM)).lists.referrers).toHaveLength(500);
});

it('clicks that arrive after their workspace was deleted leave no sum for it', async () => {
  const store = await storeForTest();
  const { buffer, list } = await counting(store);
  buffer.add(await storedLink(store, 'late', { workspace: 'gone' }), TODAY * DAY_MS, {
    ...CLICK,
    referrer: 'direct',
  });
  await buffer.flush();
  expect(await list(SERVER_SUM, 'referrers')).toEqual({ direct: 1 });
  expect(await list(workspaceSum('gone'), 'referrers')).toEqual({});
});

it('above 80% of maxmemory new entries count as “other”, and known ones and the clicks go on', async () => {
  const store = await storeForTest((await redisForTest(['--maxmemory', '40mb'])).url);
  const { buffer, click, list } = await counting(store);
  const [poster, flyer] = ['poster', 'flyer'].map((source) => campaignEntry(`utm_source=${source}`)!);
  click({ referrer: 'known.example', campaign: poster });
  await buffer.flush();

  await store.redis.command('SETRANGE', 'ballast', String(32 * 1024 * 1024 - 100), 'x');
  await expect.poll(store.isNearlyFull).toBe(true);
  click({ referrer: 'known.example', campaign: poster });
  click({ referrer: 'new.example', campaign: flyer });
  click({});
  await buffer.flush();
  for (const ref of ['menu', SERVER_SUM]) {
    expect(await store.redis.command('GET', store.keys.part('pending', ref))).not.toMatch(
      /new\.example|flyer/,
    );
    expect(await list(ref, 'referrers')).toEqual({ 'known.example': 2, other: 1, direct: 1 });
    expect(await list(ref, 'campaigns')).toEqual({ [poster!]: 2, other: 1 });
  }
  expect((await readStoredStatistics(store, 'menu')).totals.clicks).toBe(4);

  await store.redis.command('DEL', 'ballast');
  await expect.poll(store.isNearlyFull).toBe(false);
  click({ referrer: 'new.example' });
  await buffer.flush();
  expect((await list('menu', 'referrers'))['new.example']).toBe(1);
});
