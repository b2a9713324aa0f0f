import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { installAdvice, redisProgram } from '$lib/server/platform/local-redis/program';
import { folderForTest, shrinkForTest } from '../../support/for-test';
import { failedStart } from '../../support/server';

/** A folder for the PATH, whose redis-server can only say that it is old. */
function folderWithOldRedis(): string {
  const folder = folderForTest();
  const script = '#!/bin/sh\necho Redis server v=6.0.16 sha=00000000:0 malloc=jemalloc-5.2.1 bits=64\n';
  writeFileSync(join(folder, 'redis-server'), script, { mode: 0o755 });
  return folder;
}

it('passes over a Redis that is too old for a Valkey that is not', async () => {
  const PATH = folderWithOldRedis();
  const { path, env } = await redisProgram();
  symlinkSync(path, join(PATH, 'valkey-server'));
  const shrink = await shrinkForTest({ PATH, LD_LIBRARY_PATH: env.LD_LIBRARY_PATH }, { localRedis: true });
  expect((await shrink.visit(`/${(await shrink.shorten()).code}`)).status).toBe(302);
});

it('with no other, names the old one and the next step', async () => {
  const { output } = await failedStart({ PATH: folderWithOldRedis() }, { localRedis: true });
  expect(output).toMatch(/^Shrink needs Redis 7.*redis-server is version 6.0.16.*set REDIS_URL.*\n$/);
});

it('Ubuntu 22.04 is not sent back to its own package', () => {
  expect(installAdvice('jammy')).toMatch(/deb jammy main.*apt-get install redis`/);
});
