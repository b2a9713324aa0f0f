import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { DAY_MS } from '$lib/domain/time';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';
const YOURLS = 'keyword,url,title,timestamp,ip,clicks';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink({ DEFAULT_TTL_SECONDS: '3600' });
});
afterAll(() => shrink.stop());

function post(body: string | Buffer, query = '', headers = {}, server = shrink) {
  return server.api('POST', `/api/v1/import${query}`, { body, token: ADMIN_TOKEN, headers });
}

async function importLines(lines: string[], query = '') {
  return (await post(lines.join('\n'), query)).body.data;
}

async function linkOf(code: string) {
  return (await shrink.api('GET', `/api/v1/links/${code}`, { token: ADMIN_TOKEN })).body.data;
}

async function storedKeys(): Promise<string[]> {
  const redis = await connectRedis();
  return (await redis.keys(`${shrink.prefix}:*`).finally(() => redis.destroy())).sort();
}

/** Sends the start of a file, and leaves the request open. */
function startUpload(start: string, declaredBytes: number, token = ADMIN_TOKEN) {
  const headers = { authorization: `Bearer ${token}`, 'content-length': declaredBytes };
  const sent = request(`${shrink.origin}/api/v1/import`, { method: 'POST', headers, agent: false });
  sent.on('error', () => {}).write(start);
  onTestFinished(() => void sent.destroy());
  async function answer() {
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    return { status: response.statusCode, ...((await json(response)) as object) };
  }
  return { sent, answer };
}

const probe = async () => (await post(`${E}/probe`, '?dry_run=true')).body.reason ?? 'free';

it('keeps code, destination, date and clicks, in both cases of a code, without a default lifetime', async () => {
  const file = [
    YOURLS,
    `abc,${E}/a?r=a%3Db,Menu,2024-03-01 10:20:30,,41`,
    `ABC,${E}/b,,2024-03-02 00:00:00,,0`,
  ];
  expect(await importLines(file)).toMatchObject({ imported: 2, unchanged: 0, skipped: [] });
  expect(await linkOf('abc')).toMatchObject({
    originalUrl: `${E}/a?r=a%3Db`,
    title: 'Menu',
    createdAt: '2024-03-01T10:20:30.000Z',
    clicks: 41,
    expiresAt: null,
  });
  expect((await shrink.visit('/ABC')).headers.location).toBe(`${E}/b`);
  expect(await importLines(file)).toMatchObject({ imported: 0, unchanged: 2 });
  expect((await linkOf('abc')).clicks).toBe(41);
});

it('says in a dry run, which writes nothing, exactly what the import then does', async () => {
  await shrink.shorten({ url: `${E}/mine`, customAlias: 'mine' });
  const locked = await shrink.shorten({ customAlias: 'retired', locked: true });
  await shrink.api('DELETE', '/api/v1/links/retired', { token: locked.manageToken });
  const file = [
    `${E}/theirs,mine`,
    `${E}/mine,mine`,
    `${E}/x,retired`,
    `${E}/x,admin`,
    `${E}/x,a//b`,
    'http://localhost/x,local',
    `${E}/no-code`,
    ...Array.from({ length: 3000 }, (_, index) => `${E}/${index},row${index}`),
    `${E}/0,row0`,
    `${E}/other,row1`,
    `${E}/other,row2999`,
    `${E}/no-code`,
  ];
  // An export writes out the clicks of the tests above.
  await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN });
  // The server writes this key by itself, soon after its first link.
  await shrink.shorten();
  await expect.poll(storedKeys).toContain(`${shrink.prefix}:checkpoint`);
  const before = await storedKeys();
  const dryRun = await importLines(file, '?dry_run=true');
  expect((await storedKeys()).filter((key) => !before.includes(key))).toEqual([]);
  expect(dryRun).toMatchObject({ imported: 3001, unchanged: 3, skippedCount: 7 });
  expect(dryRun.skipped.map(({ line, reason }: { line: number; reason: string }) => [line, reason])).toEqual([
    [1, 'alias_taken'],
    [3, 'alias_taken'],
    [4, 'reserved_alias'],
    [5, 'invalid_alias'],
    [6, 'private_url'],
    [3009, 'alias_taken'],
    [3010, 'alias_taken'],
  ]);
  expect(await importLines(file)).toEqual(dryRun);
  expect(await importLines(file)).toMatchObject({ imported: 0, unchanged: 3004, skippedCount: 7 });
  expect((await linkOf('mine')).originalUrl).toBe(`${E}/mine`);
});

it('keeps a link whose title, tags or date do not fit, and says what it changed', async () => {
  const tags = ['t'.repeat(60), ...Array.from({ length: 25 }, (_, index) => `tag${index}`)].join('|');
  const { imported, notes } = await importLines([
    'createdAt,domain,shortCode,shortUrl,longUrl,title,tags,visits',
    `2024-01-01T00:00:00+00:00,,wordy,,${E}/1,${'🙂'.repeat(300)},${tags},0`,
    `2090-01-01T00:00:00+00:00,,future,,${E}/2,,,0`,
    `1969-01-01T00:00:00+00:00,,ancient,,${E}/3,,,0`,
  ]);
  expect(imported).toBe(3);
  expect(notes).toContain('Line 2: A title was cut to 200 characters.');
  expect(notes).toContain('Line 3: A date in the future became the time of the import.');
  const wordy = await linkOf('wordy');
  expect([wordy.title, wordy.tags[0], wordy.tags.length]).toEqual(['🙂'.repeat(200), 't'.repeat(50), 20]);
  for (const code of ['future', 'ancient']) {
    expect(Math.abs(Date.parse((await linkOf(code)).createdAt) - Date.now())).toBeLessThan(DAY_MS);
  }
});

it('keeps a link that expired lately, and skips one that expired long ago', async () => {
  const expired = (shortlink: string, days: number) => {
    const expiry_time = Math.floor((Date.now() - days * DAY_MS) / 1000);
    return { shortlink, longlink: E, hits: 1, expiry_time };
  };
  const { data } = (await post(JSON.stringify([expired('lately', 29), expired('long-ago', 31)]))).body;
  expect(data).toMatchObject({ imported: 1, skipped: [{ reason: 'expired' }] });
  expect((await shrink.visit('/lately')).status).toBe(410);
});

it('lists only the first skipped rows, and counts them all', async () => {
  const summary = await importLines(Array(LIMITS.skippedRowsListed + 5).fill(`${E}/x,admin`));
  expect([summary.skipped.length, summary.skippedCount]).toEqual([10_000, 10_005]);
});

it('streams its progress and then the envelope, also for a body without a type', async () => {
  const file = `${E}/streamed,streamed`;
  const { text } = await post(file, '', { accept: 'application/x-ndjson', 'content-type': undefined });
  const lines = text.trimEnd().split('\n');
  expect(JSON.parse(lines[0]!)).toEqual({ progress: { bytes: file.length, size: file.length, rows: 1 } });
  expect(JSON.parse(lines.at(-1)!)).toMatchObject({ status: 'success', data: { imported: 1 } });
});

it('refuses an empty file and a misspelt dry run', async () => {
  expect((await post('', '', { accept: 'application/x-ndjson' })).status).toBe(400);
  expect((await post(`${E}/typo,typo`, '?dryrun=true')).body).toMatchObject({ field: 'dryrun' });
  expect((await post(`${E}/typo,typo`, '?dry_run=yes')).body).toMatchObject({ field: 'dry_run' });
  expect(await linkOf('typo')).toBeUndefined();
});

it('refuses a stranger, and a file above the limit, without waiting for the body', async () => {
  const start = `${E}/large,large\n`.repeat(100);
  expect(await startUpload(start, 10 ** 6, 'wrong').answer()).toMatchObject({ status: 401 });
  expect((await shrink.api('POST', '/-/admin/import/run', { body: start })).status).toBe(401);
  expect(await startUpload(start, LIMITS.importBytes + 1).answer()).toMatchObject({
    status: 413,
    message: expect.stringContaining('256 MB'),
  });
});

it('runs one import at a time, and leaves nothing of an upload that broke off', async () => {
  const { sent } = startUpload(`${E}/half,half\n`.repeat(100), 10 ** 6);
  await once(sent, 'socket').then(([socket]) => once(socket, 'connect'));
  await expect.poll(probe).toBe('import_running');
  sent.destroy();
  await expect.poll(probe).toBe('free');
  expect(await linkOf('half')).toBeUndefined();
  expect(readdirSync(shrink.env.DATA_DIR!).filter((name) => name.startsWith('upload'))).toEqual([]);
});

it('restores a backup, to which the limit does not apply', async () => {
  await shrink.shorten({ url: `${E}/saved`, customAlias: 'saved' });
  const backup = await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN });
  const { sent } = startUpload(backup.text.padEnd(2000, '\n').slice(0, 2000), LIMITS.importBytes + 1);
  const empty = await shrinkForTest();
  expect((await post(backup.bytes, '', {}, empty)).body.data.skipped).toEqual([]);
  expect((await empty.visit('/saved')).headers.location).toBe(`${E}/saved`);
  expect(await probe()).toBe('import_running');
  sent.destroy();
});

it('imports its own CSV export whole, and counts imported clicks against a limit', async () => {
  const [from, to] = await Promise.all([shrinkForTest(), shrinkForTest()]);
  const titles = ['=1+1', "'quoted'", 'NULL', 'C:\\",x', '="007"', 'a; b, "c"', '# 日本語 🙂'];
  for (const [index, title] of titles.entries()) {
    await from.shorten({
      url: `${E}/?a=${index},b;c`,
      customAlias: `-é${index}`,
      title,
      tags: [title, 'a|b'],
    });
  }
  const times = { starts_at: '2020-01-30T00:00:00Z', expires_at: '2090-12-31T10:00:00Z' };
  await from.shorten({ url: E, customAlias: 'once', max_clicks: 1, redirect_status: 307, ...times });
  const switches = { force_preview: true, forward_query: true, private_stats: true, locked: true };
  await from.shorten({ url: E, customAlias: 'switched', ...switches });
  await from.api('GET', '/api/v1/expand/once');
  const exportOf = async (server: Shrink) =>
    (await server.api('GET', '/api/v1/export?format=csv', { token: ADMIN_TOKEN })).text;
  const rowsOf = async (server: Shrink) =>
    (await exportOf(server)).replaceAll(server.origin, '').split('\r\n').sort();

  const { data } = (await post(await exportOf(from), '', {}, to)).body;
  expect(data).toMatchObject({ format: 'shrink-csv', imported: titles.length + 2, skipped: [], notes: [] });
  expect(await rowsOf(to)).toEqual(await rowsOf(from));
  expect((await to.visit('/once')).status).toBe(410);
  expect((await to.api('GET', '/api/v1/links/switched', { token: ADMIN_TOKEN })).body.data).toMatchObject({
    forcePreview: true,
    forwardQuery: true,
    privateStats: true,
    locked: true,
  });
});

it('takes the chosen columns, and says what it understood', async () => {
  const file = `Kurz,Ziel,Wer\nkarte,${E}/karte,Kim`;
  expect((await post(file)).body).toMatchObject({ reason: 'invalid_input', field: 'url_column' });
  expect((await post(file, '?dry_run=true&url_column=Ziel&code_column=1')).body.data).toMatchObject({
    columns: { url: 'Ziel', code: 'Kurz' },
    ignoredColumns: ['Wer'],
    sample: [{ code: 'karte', domain: null, url: `${E}/karte`, title: null }],
  });
});
