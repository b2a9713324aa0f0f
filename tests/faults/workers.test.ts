import { expect, it, onTestFinished } from 'vitest';
import { shrinkForTest } from '../support/for-test';
import { startRedis } from '../support/redis/redis';
import { ADMIN_TOKEN } from '../support/server';
import { childrenOf, scrape, stillRunning, visitEach } from '../support/workers';

const TWO = { WORKERS: '2' };

it('a worker that cannot start while Redis is away is tried ever more slowly, until it can', async () => {
  const redis = await startRedis();
  onTestFinished(redis.stop);
  const shrink = await shrinkForTest({ ...TWO, REDIS_URL: redis.url });
  const { workers } = childrenOf(shrink.pid);
  const { code } = await shrink.shorten();
  await visitEach(shrink, workers, code, 1);

  await redis.kill();
  process.kill(workers[0]!, 'SIGKILL');
  const delays = () => [...shrink.output().matchAll(/another worker in (\S+) s/g)].map(([, delay]) => delay);
  await expect.poll(() => delays().slice(0, 3), { timeout: 40_000 }).toEqual(['0.1', '0.2', '0.4']);
  expect((await shrink.visit(`/${code}`)).status).toBe(302);
  expect(await scrape(shrink)).toMatchObject({ shrink_redis_up: 0, shrink_workers_answering: 1 });

  await redis.restart();
  await expect.poll(() => scrape(shrink)).toMatchObject({ shrink_redis_up: 1, shrink_workers_answering: 2 });
});

it('the primary starts the local Redis again for its workers', async () => {
  const shrink = await shrinkForTest(TWO, { localRedis: true });
  const { workers, redis } = childrenOf(shrink.pid);
  const { code } = await shrink.shorten();
  process.kill(redis[0]!, 'SIGKILL');

  await expect.poll(() => shrink.output()).toContain('The local Redis has stopped');
  await expect.poll(async () => (await scrape(shrink)).shrink_redis_up).toBe(1);
  expect(await visitEach(shrink, workers, code, 1)).toEqual([302, 302]);
  expect(childrenOf(shrink.pid).workers).toEqual(workers);
});

it('a worker that is sent SIGTERM flushes, and is replaced', async () => {
  const shrink = await shrinkForTest(TWO);
  const { workers } = childrenOf(shrink.pid);
  const { code } = await shrink.shorten();
  await visitEach(shrink, workers, code, 5);
  process.kill(workers[0]!, 'SIGTERM');

  await expect
    .poll(() => scrape(shrink))
    .toMatchObject({ shrink_workers_answering: 2, shrink_worker_restarts_total: 1 });
  await expect.poll(() => shrink.clicks(code)).toBe(10);
});

it('a worker that stays frozen is killed and replaced, and the other is left alone', async () => {
  const shrink = await shrinkForTest(TWO);
  const [frozen, other] = childrenOf(shrink.pid).workers as [number, number];
  process.kill(frozen, 'SIGSTOP');

  await expect.poll(shrink.output, { timeout: 45_000 }).toContain(`Worker ${frozen} was frozen`);
  await expect
    .poll(() => scrape(shrink))
    .toMatchObject({ shrink_workers_answering: 2, shrink_worker_restarts_total: 1 });
  expect(stillRunning([frozen, other])).toEqual([other]);
});

it('with the primary frozen, links redirect, and a scrape gets a 503 and not a part of the sum', async () => {
  const shrink = await shrinkForTest(TWO);
  process.kill(shrink.pid, 'SIGSTOP');
  try {
    expect((await shrink.visit(`/${(await shrink.shorten()).code}`)).status).toBe(302);
    expect((await shrink.api('GET', '/metrics', { token: ADMIN_TOKEN })).status).toBe(503);
  } finally {
    process.kill(shrink.pid, 'SIGCONT');
  }
});

it('a stop kills a worker that is frozen, after the other has flushed', async () => {
  const shrink = await shrinkForTest(TWO, { localRedis: true });
  const { workers, redis } = childrenOf(shrink.pid);
  const { code } = await shrink.shorten();
  process.kill(workers[0]!, 'SIGSTOP');
  await shrink.visit(`/${code}`);
  process.kill(shrink.pid, 'SIGTERM');

  expect(await shrink.exited).toBe(0);
  expect(shrink.output()).toContain(`Worker ${workers[0]} does not stop`);
  expect(stillRunning([...workers, ...redis])).toEqual([]);
  expect(await (await shrinkForTest({ ...shrink.env, WORKERS: '1' })).clicks(code)).toBe(1);
});
