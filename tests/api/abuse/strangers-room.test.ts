import { randomBytes, randomUUID } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { browserOn } from '../../support/clients/browser';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { askRedis, connectRedis, startRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN } from '../../support/server';

const longUrl = (length: number) => `https://example.com/${randomBytes(length / 2).toString('hex')}`;

it('keeps an answer for a repeat without the input that it quotes', async () => {
  const shrink = await shrinkForTest();
  const urls = [...Array.from({ length: 48 }, () => longUrl(20_000)), '\u00000-9', 'example.com'];
  const headers = { 'idempotency-key': randomUUID() };
  const send = () => shrink.api('POST', '/api/v1/shorten/bulk', { body: { urls }, headers });
  const first = await send();
  expect(first.body.data.map(({ url }) => url)).toEqual(urls);
  expect((await send()).text).toBe(first.text);
  const form = { url: [...urls.slice(0, 40), 'example.com'].join('\n'), form_key: randomUUID() };
  expect((await browserOn(shrink).submit('/', form)).status).toBe(200);

  const redis = await connectRedis();
  onTestFinished(() => redis.destroy());
  const sizes = await Promise.all(
    (await redis.keys(`${shrink.prefix}:repeat:*`)).map((key) => redis.strLen(key)),
  );
  expect(sizes).toHaveLength(2);
  expect(Math.max(...sizes)).toBeLessThan(15_000);
});

describe('the budget of one address', () => {
  /** A factor of 0.01 makes it 0.2 MB an hour. Each minute's counts of calls are taken away, as time would. */
  async function start() {
    const shrink = await shrinkForTest({ RATE_LIMITS: '0.01', TRUST_PROXY: 'loopback' });
    const redis = await connectRedis();
    onTestFinished(() => redis.destroy());
    async function call(method: string, route: string, body: unknown, token?: string, address = '192.0.2.1') {
      for (const key of await redis.keys(`${shrink.prefix}:rate:*`))
        if (!key.includes(':bytes:')) await redis.del(key);
      return shrink.api(method, `/api/v1/${route}`, { body, token, headers: { 'x-forwarded-for': address } });
    }
    return { shrink, call };
  }

  it('is shared by all routes, and spares deletes, members and other addresses', async () => {
    const { call } = await start();
    const own = (await call('POST', 'workspaces', { name: 'Own' })).body.data;
    const team = (await call('POST', 'workspaces', { name: 'Team' }, ADMIN_TOKEN)).body.data;
    const { code, manageToken } = (await call('POST', 'shorten', { url: 'example.com' })).body.data;
    let made = 0;
    for (const length of [8000, 200])
      while ((await call('POST', 'shorten', { url: longUrl(length) })).status === 201) made += length;
    expect(made).toBeGreaterThan(130_000);
    expect(made).toBeLessThan(0.2 * 2 ** 20);

    const url = longUrl(4000);
    for (const { status, body, headers } of [
      await call('POST', 'shorten', { url }, own.key),
      await call('POST', 'shorten/bulk', { urls: [url, url] }),
      await call('PATCH', `links/${code}`, { url }, manageToken),
      await call('POST', 'import', `code,url\nrow,${url}`, own.key),
      await call('POST', 'workspaces', { name: 'More' }),
      await call('POST', `workspaces/${own.id}/keys`, { name: 'More', role: 'viewer' }, own.key),
      await call('POST', `reports/${code}`, { reason: 'spam' }),
    ]) {
      expect([status, body.message]).toEqual([429, expect.stringContaining('the limit is 0.2 MB an hour')]);
      expect(Number(headers['retry-after'])).toBeGreaterThan(3000);
    }
    expect((await call('DELETE', `links/${code}`, undefined, manageToken)).status).toBe(200);
    expect((await call('POST', 'shorten', { url }, team.key)).status).toBe(201);
    expect((await call('POST', 'shorten', { url }, undefined, '192.0.2.2')).status).toBe(201);
  });

  it('counts the history that edits leave', async () => {
    const { call } = await start();
    const { code, manageToken } = (await call('POST', 'shorten', { url: longUrl(8000) })).body.data;
    let edits = 0;
    while ((await call('PATCH', `links/${code}`, { url: longUrl(8000) }, manageToken)).status === 200)
      edits++;
    expect(edits).toBeGreaterThan(15);
    expect(edits).toBeLessThan(26);
  });
});

it('refuses strangers above 80% of Redis’s memory, serves members, and tells the operator', async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.stop());
  const shrink = await shrinkForTest({ REDIS_URL: redis.url });
  const [team, own] = [await workspaceOn(shrink), await workspaceOn(shrink, { token: null })];
  const [{ code, manageToken }, gated] = [
    await shrink.shorten(),
    await shrink.shorten({ force_preview: true }),
  ];
  await askRedis(redis.url, 'SETRANGE', 'ballast', '40000000', 'x');
  const used = Number(/used_memory:(\d+)/.exec(await askRedis(redis.url, 'INFO', 'memory'))![1]);
  await askRedis(redis.url, 'CONFIG', 'SET', 'maxmemory', String(Math.round(used / 0.85)));

  const call = (method: string, route: string, body: unknown, token?: string) =>
    shrink.api(method, `/api/v1/${route}`, { body, token });
  const link = { url: 'example.com' };
  await expect.poll(async () => (await call('POST', 'shorten', link)).status).toBe(503);
  for (const { body } of [
    await call('POST', 'shorten', link, own.keys.owner),
    await call('POST', 'shorten/bulk', { urls: ['example.com'] }),
    await call('PATCH', `links/${code}`, { title: 'Long' }, manageToken),
    await call('POST', 'import', 'code,url\nrow,https://example.com/', own.keys.owner),
    await call('POST', 'workspaces', { name: 'More' }),
    await call('POST', `reports/${code}`, { reason: 'spam' }),
  ])
    expect(body.reason).toBe('nearly_full');
  const browser = browserOn(shrink);
  expect((await browser.submit('/', link)).text).toContain('This server is nearly full');
  expect((await browser.submit('/-/sign-in?/key', { key: own.keys.owner })).status).toBe(503);
  expect((await browser.submit(`/preview/${gated.code}`, { form_key: randomUUID() })).status).toBe(303);
  expect(await askRedis(redis.url, 'KEYS', '*:repeat:*')).toEqual([]);

  expect((await browser.submit('/-/sign-in?/key', { key: team.keys.owner })).status).toBe(303);
  for (const token of [team.keys.creator, ADMIN_TOKEN])
    expect((await call('POST', 'shorten', link, token)).status).toBe(201);
  expect((await shrink.visit(`/${code}`)).status).toBe(302);
  expect(await shrink.flushedClicks(code)).toBe(1);
  expect((await call('DELETE', `links/${code}`, undefined, manageToken)).status).toBe(200);
  const warning = 'more than 80% is in use';
  expect((await call('GET', 'doctor', undefined, ADMIN_TOKEN)).text).toContain(warning);
  expect(
    (await shrink.visit('/-/admin', { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } })).text,
  ).toContain(warning);

  await askRedis(redis.url, 'DEL', 'ballast');
  await expect.poll(async () => (await call('POST', 'shorten', link)).status).toBe(201);
});
