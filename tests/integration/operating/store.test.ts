import { expect, it } from 'vitest';
import { durabilityWarnings, redisInfo } from '$lib/server/storage/redis/info';
import { FORMAT_VERSION } from '$lib/server/storage/open-store';
import { newPrefix, sharedRedisUrl } from '../../support/redis/redis';
import { redisForTest, storeForTest } from '../../support/redis/store';

it('refuses data in a newer format, and says why', async () => {
  const prefix = newPrefix();
  const { redis, keys } = await storeForTest(sharedRedisUrl(), prefix);
  expect(await redis.command('GET', keys.format)).toBe(String(FORMAT_VERSION));
  await redis.command('SET', keys.format, String(FORMAT_VERSION + 1));
  await expect(storeForTest(sharedRedisUrl(), prefix)).rejects.toThrow(/format.*Upgrade Shrink/);
});

it('warns of a Redis that may evict links or keeps no append-only file', async () => {
  const careless = await redisForTest(['--appendonly', 'no', '--maxmemory-policy', 'allkeys-lru']);
  expect(durabilityWarnings(await redisInfo((await storeForTest(careless.url)).redis))).toEqual([
    expect.stringContaining('noeviction'),
    expect.stringContaining('appendonly'),
  ]);
  expect(durabilityWarnings(await redisInfo((await storeForTest()).redis))).toEqual([]);
});
