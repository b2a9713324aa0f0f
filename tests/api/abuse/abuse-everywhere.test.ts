// A ban and a block, held against every way to make or follow a link.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
/** Further processes on the same links, with the fast path and without. */
let others: Shrink[];
beforeAll(async () => {
  shrink = await startShrink({ PUBLIC_LISTING: 'true' });
  others = await Promise.all([true, false].map((fastPath) => startShrink(shrink.env, { fastPath })));
});
afterAll(async () => {
  await Promise.all(others.map((other) => other.stop()));
  await shrink.stop();
});

const admin = (method: string, path: string, body?: unknown) =>
  shrink.api(method, `/api/v1/${path}`, { body, token: ADMIN_TOKEN });
const post = (path: string, body: unknown) => shrink.api('POST', path, { body });
const submit = (server: Shrink, path: string, fields: Record<string, string>) =>
  server.visit(path, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded', origin: server.origin },
    body: new URLSearchParams(fields).toString(),
  });

it.each([
  ['ban', 'banned', (code: string) => admin('POST', `bans/${code}`)],
  ['block', 'blocked', () => admin('POST', 'blocks', { domain: 'BLOCKED.example.' })],
])('stops a cached link on every route of other processes after a %s', async (_, reason, stop) => {
  const { code } = await shrink.shorten({ url: `https://a.b.${reason}.example./secret-path` });
  for (const other of others) expect((await other.visit(`/${code}`)).status).toBe(302);
  await stop(code);
  for (const other of others) {
    await expect.poll(async () => (await other.visit(`/${code}`)).status).toBe(410);
    const pages = await Promise.all([
      ...[`/${code}.`, `/${code}+`, `/preview/${code}`].map((path) => other.visit(path)),
      other.visit(`/${code}`, { method: 'HEAD' }),
      submit(other, `/preview/${code}`, {}),
    ]);
    expect(pages.map(({ status }) => status)).toEqual([410, 410, 410, 410, 410]);
    for (const [method, route] of [
      ['GET', 'expand'],
      ['GET', 'peek'],
      ['POST', 'verify'],
    ] as const)
      expect((await other.api(method, `/api/v1/${route}/${code}`)).body.reason, route).toBe(reason);
    for (const path of ['/all', `/api/v1/link/stats/${code}`, `/api/v1/stats/${code}`])
      expect((await other.visit(path)).text, path).not.toContain('secret-path');
  }
});

it('refuses every spelling of a blocked domain, and spares its look-alikes', async () => {
  await admin('POST', 'blocks', { domain: '*.Müll.example' });
  const reasonFor = async (host: string) =>
    (await post('/api/v1/shorten', { url: `https://${host}/` })).body.reason;
  const spellings = ['MÜLL.example', 'xn--mll-hoa.example.', 'a.b.müll.example:8443', 'müll。example'];
  for (const host of [...spellings, 'mu\u0308ll.example', 'm%C3%BCll.example'])
    expect(await reasonFor(host), host).toBe('blocked_url');
  for (const host of ['sperrmüll.example', 'müll.example.org', 'mull.example'])
    expect(await reasonFor(host), host).toBeUndefined();
});

it('refuses a blocked domain on every way to make a link', async () => {
  const url = 'https://www.refused.example/';
  const encoded = encodeURIComponent(url);
  await shrink.visit(`/p/${encoded}`);
  await admin('POST', 'blocks', { domain: 'refused.example' });
  const split = [url, 'https://example.com/'].map((each) => ({ url: each, weight: 1 }));
  const replies = await Promise.all([
    submit(shrink, '/', { url }),
    post('/api/v1/shorten', { url: 'https://example.com/', rules: [{ split }] }),
    post('/api/v1/shorten/utm', { url, utm_source: 'a', utm_medium: 'b', utm_campaign: 'c' }),
    post('/api/v1/link/shorten', { target_url: url }),
    post('/custom', { url, shortId: 'refused' }),
    shrink.visit(`/custom/${encoded}:::69refused`),
    shrink.visit(`/p/${encoded}`),
  ]);
  for (const [index, { status, text }] of replies.entries())
    expect([status, text.includes('blocked')], `way ${index}`).toEqual([400, true]);
  expect((await post('/api/v1/shorten/bulk', { urls: [url] })).body.data[0].reason).toBe('blocked_url');
  expect((await admin('POST', 'import', `code,url\nrefused,${url}\n`)).body.data).toMatchObject({
    imported: 0,
    skipped: [{ line: 2, reason: 'blocked_url' }],
  });
});

it('gives an owner no way round a ban', async () => {
  const { code, manageToken: token } = await shrink.shorten({ customAlias: 'winner' });
  await admin('POST', `bans/${code}`);
  for (const body of [{ banned: false }, { enabled: false }, { enabled: true }, { ttl_seconds: 60 }])
    await shrink.api('PATCH', `/api/v1/links/${code}`, { body, token });
  expect((await shrink.api('GET', `/api/v1/peek/${code}`)).body.reason).toBe('banned');
  expect((await shrink.api('DELETE', `/api/v1/${code}?delete_token=${token}`)).status).toBe(200);
  const url = 'https://example.com/';
  for (const alias of ['winner', 'WINNER']) {
    expect((await post('/api/v1/shorten', { url, customAlias: alias })).body.reason).toBe('alias_taken');
    expect((await post('/custom', { url, shortId: alias })).body).toBe(0);
  }
});

it('does not make a banned shared link anew', async () => {
  const path = `/p/${encodeURIComponent('https://example.com/shared')}`;
  await admin('POST', `bans/${(await shrink.visit(path)).body}`);
  expect((await shrink.visit(path)).status).toBe(410);
});

it('takes a blocked link out of another process’s trending list before its next refresh', async () => {
  const other = others[0]!;
  const { code } = await shrink.shorten({ url: 'https://trendy.example/', listed: true });
  await other.visit(`/${code}`);
  const trending = async () => (await other.api('GET', '/api/v1/trending')).body.data;
  await expect.poll(() => other.clock.advance(6000).then(trending), { timeout: 10_000 }).toHaveLength(1);
  await admin('POST', 'blocks', { domain: 'trendy.example' });
  await expect.poll(trending).toEqual([]);
});
