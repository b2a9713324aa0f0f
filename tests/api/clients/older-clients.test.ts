import { afterAll, beforeAll, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink({ DOMAINS: 'https://s.example' });
});
afterAll(() => shrink.stop());

const admin = { token: ADMIN_TOKEN };
const shared = (url: string, server = shrink) => server.api('GET', `/p/${encodeURIComponent(url)}`);
const custom = (body: object) => shrink.api('POST', '/custom', { body });
const locationOf = async (code: string) => (await shrink.visit(`/${code}`)).headers.location;
const total = async () => (await shrink.api('GET', '/all', admin)).body[0].numberOfShortURLS;

it('/api names the routes and the domains', async () => {
  expect((await shrink.api('GET', '/api')).body).toEqual({
    server: 'online',
    end_points: expect.arrayContaining(['/all']),
    domains: [new URL(shrink.origin).host, 's.example'],
  });
});

it.each([
  'https://example.com/a/',
  'https://example.com/?u=https%3A%2F%2Fexample.org%2F%3Fa%3D1&b=a+b%25#top',
  'https://example.com/__data.json',
])('/p/ gives %s a locked 301 link, and the same one again', async (url) => {
  const code = (await shared(url)).body;
  expect(await shrink.visit(`/${code}`)).toMatchObject({ status: 301, headers: { location: url } });
  expect((await shrink.api('GET', `/api/v1/peek/${code}`)).body.data.locked).toBe(true);
  expect((await shared(url)).body).toBe(code);
});

it('/p/ takes a URL that was not encoded as it stands', async () => {
  const url = 'https://example.com/a%2Fb/?c=%26';
  expect(await locationOf((await shrink.api('GET', `/p/${url}`)).body)).toBe(url);
});

it('20 calls at once to two processes make one link', async () => {
  const second = await shrinkForTest(shrink.env);
  const before = await total();
  const calls = Array.from({ length: 20 }, (_, call) =>
    shared('https://example.com/race', call % 2 ? second : shrink),
  );
  const codes = new Set((await Promise.all(calls)).map(({ body }) => body));
  expect([...codes]).toEqual([expect.stringMatching(/^\w{7}$/)]);
  expect(await total()).toBe(before + 1);
});

it('/p/ never hands out a link that someone owns, and keeps its code once that link is gone', async () => {
  const url = 'https://example.com/squatted';
  const elsewhere = await shrinkForTest();
  const owned = await shrink.shorten({ url, customAlias: (await shared(url, elsewhere)).body });
  const code = (await shared(url)).body;
  expect(code).not.toBe(owned.code);
  await shrink.api('DELETE', `/api/v1/links/${owned.code}`, { token: owned.manageToken });
  expect((await shared(url)).body).toBe(code);
});

it('/p/ does not get round a disabled link, and replaces a deleted one', async () => {
  const url = 'https://example.com/stopped';
  const code = (await shared(url)).body;
  await shrink.api('PATCH', `/api/v1/links/${code}`, { ...admin, body: { enabled: false } });
  expect((await shared(url)).status).toBe(410);
  await shrink.api('DELETE', `/api/v1/links/${code}`, admin);
  const next = (await shared(url)).body;
  expect(next).not.toBe(code);
  expect(await locationOf(next)).toBe(url);
});

it('HEAD requests and prefetches create nothing', async () => {
  const before = await total();
  for (const path of ['/p/example.com%2Funasked', '/custom/example.com:::69unasked']) {
    expect((await shrink.api('HEAD', path)).status).toBe(204);
    expect((await shrink.api('GET', path, { headers: { 'sec-purpose': 'prefetch' } })).status).toBe(204);
  }
  expect(await total()).toBe(before);
});

it('/custom answers with the alias, or with 0 when it is taken', async () => {
  expect((await custom({ url: 'example.com/one', shortId: 'mine', extra: 1 })).text).toBe('"mine"');
  expect(await custom({ url: 'example.com/two', shortId: 'mine' })).toMatchObject({ status: 200, text: '0' });
  expect(await shrink.visit('/mine')).toMatchObject({
    status: 301,
    headers: { location: 'https://example.com/one' },
  });
});

it.each([
  [':::69', '69메뉴'],
  ['%3A%3a%3A69', 'plain'],
])('/custom/ splits its path at the last %s', async (separator, alias) => {
  const url = 'https://example.com/:::69?a=%2F';
  const path = `/custom/${encodeURIComponent(url)}${separator}${alias}`;
  expect((await shrink.api('GET', path)).body).toBe(alias);
  expect(await locationOf(alias)).toBe(url);
  expect((await shrink.api('GET', path)).body).toBe(0);
});

it('a link made with target_url has statistics, and a protected one hides its target', async () => {
  const target_url = 'https://example.com/target';
  const { body } = await shrink.api('POST', '/api/v1/link/shorten', { body: { target_url } });
  expect(body).toEqual({ shortened_url: expect.stringContaining(shrink.origin), target_url });
  const path = new URL(body.shortened_url).pathname;
  await shrink.visit(path);
  await expect
    .poll(async () => (await shrink.api('GET', `/api/v1/link/stats${path}`)).body)
    .toEqual({ short_url: body.shortened_url, target_url, visits_count: 1, created_at: expect.any(String) });

  const { code } = await shrink.shorten({ password: 'open sesame', domain: 's.example' });
  expect((await shrink.api('GET', `/api/v1/link/stats/${code}`)).body).toMatchObject({
    short_url: `https://s.example/${code}`,
    target_url: null,
  });
});

it.each([
  ['GET', '/p/hello', undefined, 400, 'url'],
  ['GET', '/p/', undefined, 400, 'url'],
  ['GET', '/custom/example.com', undefined, 400, undefined],
  ['POST', '/custom', { url: 'example.com', shortId: 'api' }, 400, 'shortId'],
  ['POST', '/custom', { url: 'example.com', shortId: '' }, 400, 'shortId'],
  ['POST', '/custom', '{', 400, undefined],
  ['POST', '/api/v1/link/shorten', { target_url: 'hello' }, 400, 'target_url'],
  ['GET', '/api/v1/link/stats/nothing', undefined, 404, undefined],
  ['GET', '/all', undefined, 401, 'token'],
  ['PUT', '/all', undefined, 405, undefined],
])('%s %s with %j fails in JSON that another site may read', async (method, path, body, status, field) => {
  const reply = await shrink.api(method, path, { body, headers: { origin: 'https://other.example' } });
  expect([reply.status, reply.body.field]).toEqual([status, field]);
  expect(reply.headers['access-control-allow-origin']).toBe('*');
});

it('a path with broken percent-encoding is refused in JSON', async () => {
  const reply = await shrink.api('GET', '/p/example.com%2F%E0%A4');
  expect([reply.status, reply.body.message]).toEqual([400, expect.stringContaining('percent-encoded')]);
});

it('/all streams every link to the admin, and only public ones under PUBLIC_LISTING', async () => {
  const open = await shrinkForTest({ PUBLIC_LISTING: 'true' });
  expect((await open.api('GET', '/all')).body).toEqual([{ numberOfShortURLS: 0 }]);
  const urls = Array.from({ length: 50 }, (_, index) => `https://example.com/${index}`);
  for (let call = 0; call < 11; call++) await open.api('POST', '/api/v1/shorten/bulk', { body: { urls } });
  for (const gate of [
    { password: 'open sesame' },
    { max_clicks: 1 },
    { starts_at: '2999-01-01T00:00:00Z' },
  ]) {
    await open.shorten({ url: 'https://example.com/secret', ...gate });
  }

  const { body, text, headers } = await open.api('GET', '/all');
  expect([body[0], body.length, headers['transfer-encoding']]).toEqual([
    { numberOfShortURLS: 550 },
    551,
    'chunked',
  ]);
  expect(body[1]).toEqual({
    _id: expect.any(String),
    url: expect.toBeOneOf(urls),
    shortId: expect.any(String),
  });
  expect(text).not.toContain('secret');
  const whole = (await open.api('GET', '/all', admin)).body;
  expect([whole[0], whole.length]).toEqual([{ numberOfShortURLS: 553 }, 554]);
});

it('the adapters share the limit on new links with the API', async () => {
  const limited = await shrinkForTest({ RATE_LIMITS: 'on' });
  for (let call = 0; call < 20; call++) await limited.shorten();
  const replies = await Promise.all([
    shared('https://example.com/', limited),
    limited.api('GET', '/custom/example.com:::69late'),
    limited.api('POST', '/custom', { body: { url: 'example.com', shortId: 'late' } }),
    limited.api('POST', '/api/v1/link/shorten', { body: { target_url: 'example.com' } }),
  ]);
  expect(replies.map(({ status }) => status)).toEqual([429, 429, 429, 429]);
});
