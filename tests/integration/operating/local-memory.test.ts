import { expect, it } from 'vitest';
import { fittingMemory } from '$lib/server/platform/local-redis/memory';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN } from '../../support/server';

it.each([
  [1, 128, 32],
  [1, 256, 70],
  [1, 1024, 492],
  [4, 4096, 1936],
])('leaves %i processes on %i MB a Redis of %i MB', (workers, totalMb, redisMb) => {
  expect(fittingMemory(workers, totalMb * 2 ** 20)).toBe(redisMb * 2 ** 20);
});

it('refuses new links once the local Redis is full, and goes on redirecting', async () => {
  const shrink = await shrinkForTest({ LOCAL_REDIS_MEMORY: '4mb' }, { localRedis: true });
  const { code } = await shrink.shorten();
  const body = Array.from(
    { length: 3000 },
    (_, index) => `https://example.com/${String(index).repeat(500)}`,
  ).join('\n');
  expect((await shrink.api('POST', '/api/v1/import', { body, token: ADMIN_TOKEN })).status).toBe(503);
  expect((await shrink.visit(`/${code}`)).status).toBe(302);
});
