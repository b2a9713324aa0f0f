import { expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { createLiveStreams } from '$lib/server/features/statistics/live-streams';
import { addTrending, readTrendingSet, rescoreTrending } from '$lib/server/storage/statistics/trending';
import { createBlockList } from '$lib/server/storage/abuse/block-list';
import { createLinkCache } from '$lib/server/storage/links/link-cache';
import { QUIET, storedLink, storeForTest } from '../../support/redis/store';

it('a process refuses streams past its cap and after it stops, and counts the open ones', async () => {
  const store = await storeForTest();
  const cache = await createLinkCache(store, Date.now);
  const blocks = await createBlockList(store, QUIET);
  onTestFinished(blocks.stop);
  const live = createLiveStreams({ store, cache, blocks, clock: Date.now, log: QUIET }, 2);
  const link = await storedLink(store, 'watched');
  const stopped: string[] = [];
  function join(client: string) {
    const seat = live.join(link, {
      client,
      allowed: 1,
      onChange() {},
      onShutdown: () => stopped.push(client),
    });
    if (seat.ok) onTestFinished(seat.value.leave);
    return seat;
  }
  const first = join('a');
  join('b');
  expect([join('c'), live.size()]).toMatchObject([{ reason: 'unavailable', retryAfterSeconds: 10 }, 2]);
  if (first.ok) first.value.leave();
  expect(live.size()).toBe(1);
  live.stop();
  expect([stopped, join('c').ok]).toEqual([['b'], false]);
});

it('the trending set keeps the highest scores up to their cap', async () => {
  const store = await storeForTest();
  const candidates = Array.from({ length: LIMITS.trendingSet + 10 }, (_, score) => ({
    ref: `link${score}`,
    score,
  }));
  await addTrending(store, candidates);
  await rescoreTrending(store, [{ ref: 'link0', score: 1e6 }]);
  expect(await readTrendingSet(store)).toEqual(candidates.slice(10).map(({ ref }) => ref));
});
