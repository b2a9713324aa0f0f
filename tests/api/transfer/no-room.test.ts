import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { askRedis } from '../../support/redis/redis';
import { redisForTest } from '../../support/redis/store';
import { ADMIN_TOKEN as token, type Shrink } from '../../support/server';

const MB = 2 ** 20;
const PRELOAD = new URL('../../support/small-disk-preload.js', import.meta.url).href;

const csvOf = (rows: number) =>
  `code,url\n${Array.from({ length: rows }, (_, at) => `link${at},https://example.com/${'a'.repeat(100)}\n`).join('')}`;
const post = (shrink: Shrink, body: string | Buffer) => shrink.api('POST', '/api/v1/import', { body, token });
const addedIn = (message: string) =>
  Number(/after adding ([\d,]+) links/.exec(message)?.[1]?.replace(',', ''));

async function backupOf(shrink: Shrink) {
  const { text } = await shrink.visit('/api/v1/export', { headers: { authorization: `Bearer ${token}` } });
  return { text, links: text.match(/"type":"link"/g)?.length };
}

const onSmallDisk = () =>
  shrinkForTest(
    { NODE_OPTIONS: `--import ${PRELOAD}`, SHRINK_TEST_DISK_BYTES: String(8 * MB) },
    { localRedis: true },
  );

it('refuses a file that would leave Redis no room on the disk, packed or not, and takes a smaller one', async () => {
  const shrink = await onSmallDisk();
  const large = csvOf(50_000);
  for (const file of [large, gzipSync(large)]) {
    const { status, text } = await post(shrink, file);
    expect([status, text]).toEqual([507, expect.stringContaining('Nothing was imported')]);
  }
  expect((await post(shrink, csvOf(10))).body.data.imported).toBe(10);
});

it('stops an import whose links would fill the disk, and says how many are in', async () => {
  const shrink = await onSmallDisk();
  const { status, text } = await post(shrink, csvOf(15_000));
  expect([status, text]).toEqual([507, expect.stringContaining('Free some space in DATA_DIR')]);
  expect((await backupOf(shrink)).links).toBe(addedIn(text));
  await shrink.shorten();
});

it.each(['a CSV', 'a backup'])(
  'says how many links of %s are in a Redis that it filled, and adds the rest later',
  async (kind) => {
    let file = csvOf(4000);
    if (kind === 'a backup') {
      const source = await shrinkForTest();
      await post(source, file);
      file = (await backupOf(source)).text;
    }
    const { url } = await redisForTest();
    const shrink = await shrinkForTest({ REDIS_URL: url });
    const used = Number(/used_memory:(\d+)/.exec(await askRedis<string>(url, 'INFO', 'memory'))?.[1]);
    await askRedis(url, 'CONFIG', 'SET', 'maxmemory', String(used + MB));

    const { status, text } = await post(shrink, file);
    expect([status, text]).toEqual([
      503,
      expect.stringMatching(/Redis is full.*raise maxmemory.*same file again/),
    ]);
    const added = addedIn(text);
    expect(await askRedis(url, 'ZCARD', `${shrink.prefix}:index`)).toBe(added);

    await askRedis(url, 'CONFIG', 'SET', 'maxmemory', '0');
    expect((await post(shrink, file)).body.data).toMatchObject({ unchanged: added, imported: 4000 - added });
  },
);
