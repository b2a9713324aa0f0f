import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { dayNumber } from '$lib/domain/time';
import { domainSum, SERVER_SUM } from '$lib/domain/urls/sums';
import { Outage } from '$lib/server/platform/errors';
import { createKeys } from '$lib/server/storage/keys';
import { totalClicks } from '$lib/server/storage/links/lists/ranking';
import { openStore } from '$lib/server/storage/open-store';
import { mergeDue } from '$lib/server/storage/statistics/merge';
import { readStoredStatistics } from '$lib/server/storage/statistics/statistics';
import { mergeStranded } from '$lib/server/storage/statistics/stranded';
import type { Store } from '$lib/server/storage/store';
import { createClickBuffer } from '$lib/server/storage/visits/click-buffer';
import { finishFlushes } from '$lib/server/storage/visits/journal';
import { startCluster } from '../../support/redis/cluster';
import { newPrefix, sharedRedisUrl } from '../../support/redis/redis';
import { QUIET, storedLink } from '../../support/redis/store';

const CODES = ['a', 'b', 'c'];
const SUMS = [SERVER_SUM, domainSum(null)];
const CLICK = {
  address: '192.0.2.1',
  agent: 'a',
  destination: null,
  referrer: 'direct',
  country: 'DE',
  campaign: null,
};
const minutesOn = (minutes: number) => Date.now() + minutes * 60_000;

/** The store of a process that dies after this many commands and scripts have reached Redis. */
function dyingAfter(store: Store, calls: number) {
  const sent: Promise<unknown>[] = [];
  let hasDied = false;
  function mortal<Args extends unknown[]>(send: (...args: Args) => Promise<unknown>) {
    return (...args: Args) => {
      if ((hasDied ||= sent.length >= calls)) return Promise.reject(new Outage('the process is dead'));
      sent.push(send(...args));
      return sent.at(-1);
    };
  }
  const redis = { ...store.redis, run: mortal(store.redis.run), command: mortal(store.redis.command) };
  return { store: { ...store, redis } as Store, hasDied: () => Promise.all(sent).then(() => hasDied) };
}

/** Flushes one click on each link. The buffer's timer never fires, so nothing is sent again. */
async function flushClicks(store: Store, writer: Store): Promise<void> {
  const links = await Promise.all(CODES.map((code) => storedLink(store, code)));
  vi.useFakeTimers({ toFake: ['setInterval'] });
  const buffer = createClickBuffer(writer, QUIET, { secret: 'secret', zone: 'UTC' });
  vi.useRealTimers();
  for (const link of links) buffer.add(link, Date.now(), CLICK);
  await buffer.flush();
}

async function figuresOf(store: Store) {
  const refs = [...CODES, ...SUMS];
  const statistics = await Promise.all(refs.map((ref) => readStoredStatistics(store, ref)));
  return {
    byDay: statistics.map(({ days }) => days.reduce((sum, { clicks }) => sum + clicks, 0)),
    ranked: await totalClicks(store),
    pending: (await store.redis.getMany(refs.map((ref) => store.keys.part('pending', ref)))).filter(Boolean),
    journals: await store.redis.command('HLEN', store.keys.journals),
  };
}

const ALL = { byDay: [1, 1, 1, 3, 3], ranked: 3, pending: [], journals: 0 };
const NONE = { byDay: [0, 0, 0, 0, 0], ranked: 0, pending: [], journals: 0 };

describe.each(['one Redis', 'a cluster'])('on %s', (kind) => {
  let cluster: Awaited<ReturnType<typeof startCluster>> | undefined;
  beforeAll(async () => void (cluster = kind === 'a cluster' ? await startCluster() : undefined));
  afterAll(() => cluster?.stop());

  async function connect(): Promise<() => Store> {
    const target = cluster
      ? { clusterUrls: cluster.primaries.map(({ publicUrl }) => publicUrl) }
      : { url: sharedRedisUrl() };
    const shared = await openStore(target, newPrefix(), QUIET);
    onTestFinished(shared.redis.close);
    return () => ({ ...shared, keys: createKeys(newPrefix()) });
  }

  it('other processes finish a flush, at whichever step its own died', async () => {
    const newStore = await connect();
    for (let calls = 0, hasDied = true; hasDied; calls++) {
      const store = newStore();
      const writer = dyingAfter(store, calls);
      await flushClicks(store, writer.store);
      hasDied = await writer.hasDied();

      await Promise.all([1, 2].map(() => finishFlushes(store, minutesOn(1))));
      while (await mergeDue(store, minutesOn(6)));
      // The first call fetches the day's salt, and the second stores the journal.
      expect(await figuresOf(store), `after ${calls} calls`).toEqual(calls < 2 ? NONE : ALL);
    }
  });

  it('another process finishes a merge and its ranking, at whichever step its own died', async () => {
    const newStore = await connect();
    for (let calls = 0, hasDied = true; hasDied; calls++) {
      const store = newStore();
      await flushClicks(store, store);
      // A flush of many links leaves the ranking to the merge.
      await store.redis.command('DEL', store.keys.ranking, store.keys.rankingSum);
      const merger = dyingAfter(store, calls);
      await mergeDue(merger.store, minutesOn(6)).catch(() => {});
      hasDied = await merger.hasDied();

      while (await mergeDue(store, minutesOn(8)));
      expect(await figuresOf(store), `after ${calls} calls`).toEqual(ALL);
    }
  });

  it('does not count a flush again when it is found after Redis has forgotten its batches', async () => {
    const store = (await connect())();
    await flushClicks(store, store);
    const line = `${JSON.stringify([0, dayNumber(Date.now()), 1, 0, 0, 0, ''])}\n`;
    const batch = [store.redis.slotTag(store.keys.link(SERVER_SUM)), 1, [SERVER_SUM, '', '0', line]];
    await store.redis.command(
      'HSET',
      store.keys.journals,
      `gone ${minutesOn(-8 * 24 * 60)}`,
      JSON.stringify([batch]),
    );
    await finishFlushes(store, Date.now());
    while (await mergeDue(store, minutesOn(6)));
    expect(await figuresOf(store)).toEqual(ALL);
  });

  it('merges and ranks the clicks that an earlier release stranded', async () => {
    const store = (await connect())();
    await flushClicks(store, store);
    await store.redis.command('DEL', store.keys.unmerged);
    await store.redis.command('DEL', store.keys.ranking, store.keys.rankingSum);
    await mergeStranded(store, Date.now, new AbortController().signal);
    expect(await figuresOf(store)).toEqual(ALL);
  });
});
