import { readdirSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { userOf } from '../support/clients/cli';
import { folderForTest, shrinkForTest } from '../support/for-test';
import { askRedis } from '../support/redis/redis';
import { redisForTest } from '../support/redis/store';
import { ADMIN_TOKEN as token, type Shrink } from '../support/server';

async function findings({ env }: Shrink): Promise<string[]> {
  return JSON.parse((await userOf('', env).run(['doctor', '--json'])).stdout).findings;
}

/** A server on a local Redis with 20 links, which can be started again. */
async function filledServer(settings = {}) {
  const cwd = folderForTest();
  const start = (more = {}) =>
    shrinkForTest({ REDIS_PREFIX: 'shrink', ...settings, ...more }, { cwd, localRedis: true });
  const shrink = await start();
  for (let count = 0; count < 20; count++) await shrink.shorten({ customAlias: `link${count}` });
  const log = join(cwd, 'data/redis/appendonlydir/appendonly.aof.1.incr.aof');
  const backups = () => readdirSync(join(cwd, 'data/backups')).filter((name) => name.endsWith('.gz'));
  return { shrink, start, log, backups };
}

it('notices that half of the append-only file is gone, keeps the earlier backup, and can be cleared', async () => {
  const { shrink, start, log, backups } = await filledServer({ BACKUP_KEEP: '1' });
  await shrink.stop();
  const backedUp = await start({ BACKUP_EVERY: '1s' });
  await expect.poll(backups, { timeout: 20_000 }).toHaveLength(1);
  for (let count = 0; count < 40; count++) await backedUp.shorten();
  await backedUp.stop();
  const earlier = backups();
  truncateSync(log, statSync(log).size >> 1);

  const WARNING = /Redis has lost writes: it held 60 links .* Import the newest .* delete (\S+) to clear/;
  expect(await findings(backedUp)).toContainEqual(expect.stringMatching(WARNING));
  const shrunk = await start({ BACKUP_EVERY: '1s' });
  expect(shrunk.output()).toMatch(WARNING);
  const later = new Set<string>();
  await expect
    .poll(() => (backups().forEach((name) => later.add(name)), later.size), { timeout: 20_000 })
    .toBeGreaterThan(earlier.length + 1);
  expect(backups()).toEqual(expect.arrayContaining(earlier));
  await shrunk.stop();

  const again = await start();
  const [warning = ''] = await findings(again);
  rmSync(WARNING.exec(warning)![1]!);
  expect(await findings(again)).toEqual([expect.stringContaining('which Shrink never removes')]);
});

it('raises no alarm after deletes, a crash or a torn last write', async () => {
  const { shrink, start, log } = await filledServer();
  await shrink.stop();
  truncateSync(log, statSync(log).size - 5);
  const torn = await start();
  expect(torn.output()).toContain('was torn');
  for (let count = 0; count < 20; count++)
    expect((await torn.api('DELETE', `/api/v1/links/link${count}`, { token })).status).toBeLessThan(300);
  await torn.kill();
  expect(await findings(await start())).toEqual([]);
});

it('takes expired links for no loss, and notices a Redis that is emptied under a running server', async () => {
  const { url } = await redisForTest();
  const cwd = folderForTest();
  const first = await shrinkForTest({ REDIS_URL: url }, { cwd });
  await first.shorten();
  await first.shorten({ customAlias: 'brief' });
  await first.stop();
  // As Redis and then the sweep do with a link that has expired.
  await askRedis(url, 'DEL', ...(await askRedis<string[]>(url, 'KEYS', '*brief*')));
  await askRedis(url, 'ZPOPMAX', `${first.prefix}:index`);
  const shrink = await shrinkForTest(first.env, { cwd });
  expect(await findings(shrink)).toEqual([]);

  await askRedis(url, 'FLUSHALL');
  await expect.poll(shrink.output, { timeout: 20_000 }).toMatch(/lost writes: it held 1 link .* with 0\./);
});
