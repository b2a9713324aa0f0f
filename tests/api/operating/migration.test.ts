// The files in format-1 and format-2 are what the commits b9eb7d0 and 94284e4 wrote: their keys, their backups, and
// their answers about them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { folderForTest, shrinkForTest } from '../../support/for-test';
import { askRedis } from '../../support/redis/redis';
import { redisForTest } from '../../support/redis/store';
import { ADMIN_TOKEN, failedStart, type Shrink } from '../../support/server';

const SETTINGS = { ORIGIN: 'https://s.example', DOMAINS: 'https://t.example' };
const file = (name: string, format = 1) =>
  readFileSync(new URL(`format-${format}/${name}.jsonl`, import.meta.url), 'utf8');
const parseLines = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

async function releasedRedis(format = 1) {
  const redis = await redisForTest();
  for (const [command, key, ...args] of parseLines(file('keys', format)))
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
  await expect.poll(() => askRedis(settings.REDIS_URL, 'GET', 'shrink:format')).toBe('3');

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

async function expectFormat2Whole(shrink: Shrink) {
  for (const { path, token = ADMIN_TOKEN, data } of parseLines(file('answers', 2)))
    expect((await shrink.api('GET', path, { token })).body.data, path).toMatchObject(data);
  const { token: key } = parseLines(file('answers', 2))[0];
  // Two of the five clicks with a day were still pending.
  for (const [scope, token, clicks, undatedClicks] of [
    ['', ADMIN_TOKEN, 325, 320],
    ['domain=main', ADMIN_TOKEN, 324, 320],
    ['', key, 305, 300],
    ['tag=print', key, 305, 300],
    ['code=flyer', key, 304, 300],
  ]) {
    const { data } = (await shrink.api('GET', `/api/v1/analytics?period=all&${scope}`, { token })).body;
    expect(data, scope).toMatchObject({ clicks, undatedClicks });
  }
}

it('opens format 2 whole, with its imported totals in the sums, after a backup that the release can restore', async () => {
  const settings = await releasedRedis(2);
  const [one] = await Promise.all([shrinkForTest(settings), shrinkForTest(settings)]);
  await expect.poll(() => askRedis(settings.REDIS_URL, 'GET', 'shrink:format')).toBe('3');
  await expectFormat2Whole(one);
  const names = readdirSync(settings.BACKUP_DIR).filter((name) => name.startsWith('before-format-3-'));
  const [first, ...lines] = parseLines(
    gunzipSync(readFileSync(join(settings.BACKUP_DIR, names[0]!))).toString(),
  );
  const links = (all: { type: string }[]) => all.filter(({ type }) => type === 'link');
  expect([first.version, links(lines)]).toEqual([2, links(parseLines(file('backup', 2)))]);

  // As a step that broke off just before its end leaves it.
  await askRedis(settings.REDIS_URL, 'SET', 'shrink:format', '2');
  await expectFormat2Whole(await shrinkForTest(settings));
});

it('restores a backup of format 2 whole', async () => {
  const shrink = await shrinkForTest(SETTINGS);
  const reply = await shrink.api('POST', '/api/v1/import', { body: file('backup', 2), token: ADMIN_TOKEN });
  expect(reply.body.data.skipped).toEqual([]);
  await expectFormat2Whole(shrink);
});
