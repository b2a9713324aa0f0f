// The files in format-1 are what commit b9eb7d0 wrote: its keys, its backup, and its answers about them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { folderForTest, shrinkForTest } from '../../support/for-test';
import { askRedis } from '../../support/redis/redis';
import { redisForTest } from '../../support/redis/store';
import { ADMIN_TOKEN, failedStart, type Shrink } from '../../support/server';

const SETTINGS = { ORIGIN: 'https://s.example', DOMAINS: 'https://t.example' };
const file = (name: string) => readFileSync(new URL(`format-1/${name}.jsonl`, import.meta.url), 'utf8');
const parseLines = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

async function releasedRedis() {
  const redis = await redisForTest();
  for (const [command, key, ...args] of parseLines(file('keys')))
    await askRedis(redis.url, command, `shrink:${key}`, ...args);
  return { REDIS_URL: redis.url, REDIS_PREFIX: 'shrink', BACKUP_DIR: folderForTest(), ...SETTINGS };
}

async function expectWhole(shrink: Shrink) {
  for (const { path, token = ADMIN_TOKEN, data } of parseLines(file('answers'))) {
    expect((await shrink.api('GET', path, { token })).body.data, path).toMatchObject(data);
  }
  const [{ date }] = parseLines(file('answers')).find(({ path }) => path.endsWith('stats/menu')).data
    .clicksByDay;
  for (const [scope, clicks] of [
    ['code=menu', 9],
    ['tag=food', 9],
    ['domain=main', 12],
    ['', 12],
  ]) {
    const { data } = (
      await shrink.api('GET', `/api/v1/analytics?${scope}&from=${date}&to=${date}`, { token: ADMIN_TOKEN })
    ).body;
    expect([data.clicks, data.referrers, data.links[0].code], String(scope)).toEqual([clicks, [], 'menu']);
  }
  const paths = ['summersale', 'faq', 'Team', 'TEAM', '3xyz0b1', GENERATED.toLowerCase()];
  const replies = await Promise.all(paths.map((path) => shrink.visit(`/${path}`)));
  expect(replies.map(({ headers, status }) => headers.location?.split('/').pop() ?? status)).toEqual([
    'SummerSale',
    'FAQ',
    'upper',
    'lower',
    404,
    404,
  ]);
  for (const customAlias of ['SUMMERSALE', 'paypal', 'oldposter']) {
    const reply = await shrink.api('POST', '/api/v1/shorten', {
      body: { url: 'https://example.com/', customAlias },
    });
    expect(reply.status, customAlias).toBe(409);
  }
  expect(
    (await shrink.api('POST', '/api/v1/verify/secret', { body: { password: 'open sesame' } })).status,
  ).toBe(200);
}

const GENERATED: string = parseLines(file('answers'))
  .map(({ data }) => data.code)
  .find((code) => /[A-Z]/.test(code));

it('opens the released format whole, after a backup that the release can restore', async () => {
  const settings = await releasedRedis();
  const [one] = await Promise.all([shrinkForTest(settings), shrinkForTest(settings)]);
  expect(await askRedis(settings.REDIS_URL, 'GET', 'shrink:format')).toBe('2');

  const names = readdirSync(settings.BACKUP_DIR);
  expect(names).toEqual([expect.stringMatching(/^before-format-2-.*\.jsonl\.gz$/)]);
  const [first, ...lines] = parseLines(
    gunzipSync(readFileSync(join(settings.BACKUP_DIR, names[0]!))).toString(),
  );
  expect([first.version, ...lines]).toEqual([1, ...parseLines(file('backup')).slice(1)]);
  await expectWhole(one);
});

it('finishes a migration that broke off', async () => {
  const settings = await releasedRedis();
  // A key of the wrong type stops the step after the spellings, and before the look-alikes.
  await askRedis(settings.REDIS_URL, 'SET', 'shrink:look-alikes', 'in the way');
  expect((await failedStart(settings)).exitCode).toBe(1);
  expect(await askRedis(settings.REDIS_URL, 'MGET', 'shrink:format', 'shrink:a:{faq}')).toEqual(['1', 'FAQ']);

  await askRedis(settings.REDIS_URL, 'DEL', 'shrink:look-alikes');
  // As a process that was killed leaves it.
  await askRedis(settings.REDIS_URL, 'SET', 'shrink:backup-lease', 'gone', 'PX', '1500');
  await expectWhole(await shrinkForTest(settings));
});

it('restores the release’s backup whole', async () => {
  const shrink = await shrinkForTest(SETTINGS);
  const { data } = (await shrink.api('POST', '/api/v1/import', { body: file('backup'), token: ADMIN_TOKEN }))
    .body;
  expect(data.skipped).toEqual([]);
  await expectWhole(shrink);
});
