import { expect, test } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';
import { redisForTest } from '../../support/redis/store';

const url = 'https://example.com/hidden-place';

function post(shrink: Shrink, path: string, fields: Record<string, string>, cookie?: string) {
  const headers = { origin: shrink.origin, 'content-type': 'application/x-www-form-urlencoded', cookie };
  return shrink.visit(path, { method: 'POST', headers, body: new URLSearchParams(fields).toString() });
}

async function signIn(shrink: Shrink): Promise<string> {
  const { headers } = await post(shrink, '/-/admin?/signIn', { token: ADMIN_TOKEN });
  const cookie = headers['set-cookie']?.[0] ?? '';
  expect(cookie).toMatch(/HttpOnly/);
  expect(cookie).not.toMatch(/Secure/);
  return cookie.split(';')[0]!;
}

async function pageText(shrink: Shrink, path: string, cookie?: string): Promise<string> {
  return (await shrink.visit(path, { headers: { cookie } })).text;
}

const isSignedIn = async (shrink: Shrink, cookie: string) =>
  (await pageText(shrink, '/-/admin', cookie)).includes('Signed in as admin');

test('a session ends with its time, with signing out, and with the token', async () => {
  const shrink = await shrinkForTest();
  const [cookie, other] = [await signIn(shrink), await signIn(shrink)];
  await post(shrink, '/-/admin?/signOut', {}, other);
  expect([await isSignedIn(shrink, cookie), await isSignedIn(shrink, other)]).toEqual([true, false]);

  expect(await isSignedIn(await shrinkForTest(shrink.env), cookie)).toBe(true);
  const renewed = await shrinkForTest({ ...shrink.env, ADMIN_TOKEN: 'be'.repeat(24) });
  expect(await isSignedIn(renewed, cookie)).toBe(false);

  await shrink.clock.advance((LIMITS.sessionSeconds - 60) * 1000);
  expect(await isSignedIn(shrink, cookie)).toBe(true);
  await shrink.clock.advance(60_000);
  expect(await isSignedIn(shrink, cookie)).toBe(false);
});

test('the session opens every link on the pages, and nothing in the API', async () => {
  const shrink = await shrinkForTest();
  const { code } = await shrink.shorten({ url, private_stats: true });
  const cookie = await signIn(shrink);
  for (const path of [
    '/-/admin/links',
    `/-/manage/${code}`,
    `/-/stats/${code}`,
    `/-/stats/${code}/figures`,
  ]) {
    expect(await pageText(shrink, path, cookie)).toContain(url);
    expect(await pageText(shrink, path)).not.toContain(url);
  }
  expect((await shrink.api('GET', '/api/v1/links', { headers: { cookie } })).status).toBe(401);
  for (const action of ['disable', 'enable', 'batch']) {
    expect((await post(shrink, `/-/admin/links?/${action}`, { code })).status).toBe(401);
  }
  expect((await shrink.visit(`/${code}`)).status).toBe(302);
});

test('the overview warns of eviction and of no persistence, without CONFIG', async () => {
  const args = ['--maxmemory-policy', 'allkeys-lru', '--appendonly', 'no', '--rename-command', 'CONFIG', ''];
  const shrink = await shrinkForTest({ REDIS_URL: (await redisForTest(args)).url });
  const text = await pageText(shrink, '/-/admin', await signIn(shrink));
  expect(text).toContain('maxmemory-policy is allkeys-lru');
  expect(text).toContain('no append-only file');
  expect(text).toMatch(/\d\.\d MB/);
});

test('CREATE_ACCESS=admin closes every way of creating to all but the admin', async () => {
  const shrink = await shrinkForTest({ CREATE_ACCESS: 'admin' });
  const calls: [string, string, object?][] = [
    ['POST', '/api/v1/shorten', { url }],
    ['POST', '/api/v1/shorten/bulk', { urls: [url] }],
    ['POST', '/api/v1/shorten/utm', { url, utm_source: 'a', utm_medium: 'b', utm_campaign: 'c' }],
    ['POST', '/api/v1/link/shorten', { target_url: url }],
    ['POST', '/custom', { url, shortId: 'one' }],
    ['GET', `/custom/${encodeURIComponent(url)}:::69two`],
    ['GET', `/p/${encodeURIComponent(url)}`],
  ];
  const forms = [{ url }, { url: `${url}\n${url}2` }];
  const total = async () =>
    (await shrink.api('GET', '/api/v1/links', { token: ADMIN_TOKEN })).body.data.total;

  for (const [method, path, body] of calls) {
    expect((await shrink.api(method, path, { body })).body.reason).toBe('token_required');
    expect((await shrink.api(method, path, { body, token: 'a'.repeat(48) })).body.reason).toBe('wrong_token');
  }
  for (const fields of forms) expect((await post(shrink, '/', fields)).status).toBe(401);
  expect(await total()).toBe(0);

  for (const [method, path, body] of calls) await shrink.api(method, path, { body, token: ADMIN_TOKEN });
  const cookie = await signIn(shrink);
  for (const fields of forms) await post(shrink, '/', fields, cookie);
  expect(await total()).toBe(calls.length + 3);
});
