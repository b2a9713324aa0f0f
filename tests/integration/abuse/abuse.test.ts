import { expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { report, type Report } from '$lib/domain/abuse/schema';
import { createBlockList } from '$lib/server/storage/abuse/block-list';
import { allBlocks, putBlock } from '$lib/server/storage/abuse/blocks';
import { allReports, putReport } from '$lib/server/storage/abuse/reports';
import { QUIET, redisForTest, storeForTest } from '../../support/redis/store';

const reportOf = (link: number, id = 0): Report => ({
  id: `r${id}`,
  code: `c${link}`,
  linkId: `i${link}`,
  reason: 'spam',
  note: null,
  createdAt: id,
});
const times = <T>(length: number, make: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length }, (_, index) => make(index)));

it('stores a report once, and never pushes one out to make room', async () => {
  const store = await storeForTest();
  await times(2, () => putReport(store, reportOf(0)));
  await times(LIMITS.reportedLinks - 1, (index) => putReport(store, reportOf(index + 1)));
  expect(await putReport(store, reportOf(LIMITS.reportedLinks))).toBe('queue_full');
  expect(await times(LIMITS.reportsPerLink + 1, (id) => putReport(store, reportOf(1, id)))).toContain(
    'link_full',
  );
  const kept = [];
  for await (const each of allReports(store)) kept.push(report.parse(each));
  expect(kept).toHaveLength(LIMITS.reportedLinks + LIMITS.reportsPerLink - 1);
  expect(kept[0]).toEqual(reportOf(0));
});

it('refuses a new block when the list is full, but takes a known one again', async () => {
  const store = await storeForTest();
  const put = (index: number) =>
    putBlock(store, { domain: `d${index}.example`, note: null, createdAt: index });
  for (let start = 0; start < LIMITS.blocks; start += 500) await times(500, (index) => put(start + index));
  expect([await put(LIMITS.blocks), await put(0)]).toEqual(['full', 'stored']);
  expect(await allBlocks(store)).toHaveLength(LIMITS.blocks);
});

it('learns, after a lost connection, of a block whose announcement it missed', async () => {
  const store = await storeForTest((await redisForTest()).url);
  const list = await createBlockList(store, QUIET);
  onTestFinished(list.stop);
  await store.redis.command('HSET', store.keys.blocks, 'missed.example', '{"n":null,"c":0}');
  await store.redis.serverCommand('CLIENT', 'KILL', 'TYPE', 'pubsub');
  await expect.poll(() => [...list.domains()]).toEqual(['missed.example']);
});
