import { afterAll, beforeAll, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';
let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink({ DOMAINS: 'https://also.example', NOT_FOUND_URL: `${E}/main-404` });
  await shrink.shorten({ url: `${E}/main`, customAlias: 'menu' });
  await shrink.shorten({ url: `${E}/main`, customAlias: 'only-main' });
  for (const host of ['a.example', 'b.example']) {
    await admin('POST', 'domains', { origin: host });
    await admin('POST', 'shorten', { url: `${E}/${host}`, customAlias: 'menu', domain: host });
  }
});
afterAll(() => shrink.stop());

const admin = (method: string, route: string, body?: unknown, on = shrink) =>
  on.api(method, `/api/v1/${route}`, { body, token: ADMIN_TOKEN });
async function leadsTo(host: string, path: string, on = shrink) {
  const { status, headers } = await on.visit(path, { headers: { host } });
  return headers.location ?? status;
}

it.each([
  ['a.example', '/menu', `${E}/a.example`],
  ['B.example.:8080', '/MENU', `${E}/b.example`],
  ['www.a.example', '/menu?domain=b.example', `${E}/a.example`],
  ['also.example', '/menu', `${E}/main`],
  ['unknown.example', '/menu', `${E}/main`],
  ['a.example', '/only-main', 404],
  ['unknown.example', '/%2F%2Fa.example%2Fmenu', `${E}/main-404`],
])('%s%s leads to %s', async (host, path, expected) => {
  expect(await leadsTo(host, path)).toBe(expected);
});

it('names the domain in every address of a link', async () => {
  expect((await admin('GET', 'links/menu?domain=a.example')).body.data).toMatchObject({
    domain: 'a.example',
    shortUrl: 'https://a.example/menu',
    previewUrl: 'https://a.example/preview/menu',
    qrCode: `${shrink.origin}/api/v1/qr/menu.png?domain=a.example`,
  });
});

it('takes the domain from the query, else from the host, and never falls back', async () => {
  const peek = async (query: string, host = 'b.example') =>
    (await shrink.api('GET', `/api/v1/peek/menu${query}`, { headers: { host } })).body.data?.shortUrl;
  expect(await peek('')).toBe('https://b.example/menu');
  expect(await peek('?domain=a.example')).toBe('https://a.example/menu');
  expect(await peek('?domain=also.example')).toBe(`${shrink.origin}/menu`);
  expect(await peek('?domain=typo.example')).toBeUndefined();
});

it('counts, edits and deletes each domain’s link apart', async () => {
  await admin('POST', 'shorten', { url: E, customAlias: 'apart' });
  await admin('POST', 'shorten', { url: E, customAlias: 'apart', domain: 'a.example' });
  await leadsTo('a.example', '/apart');
  expect(await shrink.flushedClicks('apart?domain=a.example')).toBe(1);
  expect(await shrink.clicks('apart')).toBe(0);
  await admin('PATCH', 'links/apart?domain=a.example', { url: `${E}/edited`, force_preview: false });
  expect(await leadsTo('a.example', '/apart')).toBe(`${E}/edited`);
  expect((await admin('PATCH', 'links/apart?domain=a.example', { domain: 'b.example' })).body.field).toBe(
    'domain',
  );
  await admin('DELETE', 'apart?domain=a.example');
  expect([await leadsTo('a.example', '/apart'), await leadsTo('also.example', '/apart')]).toEqual([
    404,
    `${E}/`,
  ]);
});

it('lets strangers create only on an open domain', async () => {
  await admin('POST', 'domains', { origin: 'open.example' });
  const create = () =>
    shrink.api('POST', '/api/v1/shorten', { body: { url: E }, headers: { host: 'open.example' } });
  expect((await create()).body).toMatchObject({ reason: 'forbidden', field: 'domain' });
  await admin('PATCH', 'domains/open.example', { open: true });
  expect((await create()).body.data.manageUrl).toMatch(/^https:\/\/open\.example\/-\/manage\/\w+#/);
});

it('has its own root, 404 and .well-known files, and the form at /-/new', async () => {
  const well_known = { 'apple-app-site-association': { applinks: {} }, 'security.txt': '<b>Contact</b>' };
  await admin('POST', 'domains', {
    origin: 'c.example',
    home_url: `${E}/home`,
    not_found_url: `${E}/lost`,
    well_known,
  });
  const answers = await Promise.all(
    ['/', '/nothing/here', '/-/new'].map((path) => leadsTo('c.example', path)),
  );
  expect(answers).toEqual([`${E}/home`, `${E}/lost`, 200]);
  const file = (name: string, host = 'c.example') =>
    shrink.visit(`/.well-known/${name}`, { headers: { host } });
  expect((await file('apple-app-site-association')).body).toEqual({ applinks: {} });
  expect((await file('security.txt')).headers['content-type']).toBe('text/plain; charset=utf-8');
  expect([(await file('security.txt', 'a.example')).status, (await file('constructor')).status]).toEqual([
    404, 404,
  ]);
});

it.each(['assetlinks.json', 'apple-app-site-association'])(
  'serves %s as JSON when it was given as text',
  async (name) => {
    await admin('PATCH', 'domains/b.example', { well_known: { [name]: '[ ]' } });
    const { headers, text } = await shrink.visit(`/.well-known/${name}`, { headers: { host: 'b.example' } });
    expect([headers['content-type'], text]).toEqual(['application/json', '[ ]']);
  },
);

it.each([
  ['xn--zrich-kva.example', 'zürich.example'],
  // Cyrillic letters that read as "apple".
  ['xn--80ak6aa92e.example', 'xn--80ak6aa92e.example'],
])('shows a link on %s as %s, and names the domain to nobody else', async (host, shown) => {
  await admin('POST', 'domains', { origin: host });
  const made = await admin('POST', 'shorten', { url: E, customAlias: 'tour', domain: host });
  expect(made.body.data.shortUrl).toBe(`https://${host}/tour`);
  expect((await shrink.visit('/preview/tour', { headers: { host } })).text).toContain(`${shown}/<bdi`);
  expect((await shrink.visit('/')).text).not.toContain(host);
});

it.each([
  [{ origin: 'https://d.example/path' }, 'invalid_input'],
  [{ origin: 'A.example' }, 'domain_taken'],
  [{ origin: 'also.example' }, 'domain_taken'],
  [{ origin: 'd.example', home_url: 'https://d.example/' }, 'own_url'],
  [{ origin: 'd.example', not_found_url: 'https://www.d.example/gone' }, 'own_url'],
  [{ origin: 'd.example', well_known: { '../x': 1 } }, 'invalid_input'],
  [{ origin: 'd.example', well_known: { big: 'x'.repeat(33_000) } }, 'invalid_input'],
])('refuses %.70j', async (body, reason) => {
  expect((await admin('POST', 'domains', body)).body.reason).toBe(reason);
});

it('refuses a link to one of its short links', async () => {
  expect((await admin('POST', 'shorten', { url: 'https://www.a.example/menu' })).body.reason).toBe('own_url');
});

it('vouches for the hosts that it serves, and no others', async () => {
  const hosts = ['a.example', 'www.a.example', 'also.example', 'x.a.example', 'unknown.example'];
  const replies = await Promise.all(
    hosts.map((host) => shrink.api('GET', `/-/tls-check?domain=${host}`, { headers: { host } })),
  );
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 404, 404]);
});

it('takes the admin’s session on the main origin only', async () => {
  const signIn = (headers = {}) =>
    shrink.visit('/-/admin?/signIn', {
      method: 'POST',
      body: `token=${ADMIN_TOKEN}`,
      headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
    });
  expect((await signIn({ host: 'a.example' })).status).toBe(403);
  const cookie = (await signIn()).headers['set-cookie']![0]!.split(';')[0];
  const exported = async (headers: object) =>
    (await shrink.visit('/-/admin/export', { headers: { cookie, ...headers } })).status;
  expect([await exported({}), await exported({ host: 'a.example' })]).toEqual([200, 401]);
});

it('reaches every process, and goes only when it has no links', async () => {
  const other = await shrinkForTest(shrink.env);
  await admin('POST', 'domains', { origin: 'e.example' });
  await admin('POST', 'shorten', { url: `${E}/e`, customAlias: 'menu', domain: 'e.example' });
  await expect.poll(() => leadsTo('e.example', '/menu', other)).toBe(`${E}/e`);
  expect((await admin('DELETE', 'domains/e.example')).body.reason).toBe('has_links');
  await admin('DELETE', 'links/menu?domain=e.example');
  expect((await admin('DELETE', 'domains/e.example')).status).toBe(200);
  await expect.poll(() => leadsTo('e.example', '/menu', other)).toBe(`${E}/main`);
});

it('survives a backup and restore', async () => {
  const link = {
    url: 'mailto:{path}@example.com',
    customAlias: 'Write/To',
    domain: 'b.example',
    forward_path: true,
  };
  await admin('POST', 'shorten', link);
  await leadsTo('b.example', '/menu');
  await admin('DELETE', 'links/menu?domain=b.example');
  await admin('POST', 'shorten', { url: E, customAlias: 'menu', domain: 'b.example' });
  await admin('POST', 'reports/menu?domain=b.example', { reason: 'spam' });

  const copy = await shrinkForTest({ ORIGIN: shrink.origin, NOT_FOUND_URL: `${E}/main-404` });
  expect(
    (await admin('POST', 'import', (await admin('GET', 'export')).text, copy)).body.data.skipped,
  ).toEqual([]);
  for (const route of ['domains', 'reports', 'peek/menu?domain=b.example']) {
    expect((await admin('GET', route, undefined, copy)).body).toEqual((await admin('GET', route)).body);
  }
  expect(
    (await admin('GET', 'peek/menu?domain=b.example', undefined, copy)).body.data.earlierLinkEndedAt,
  ).not.toBeNull();
  expect(await leadsTo('b.example', '/write/to/me', copy)).toBe('mailto:me@example.com');
});

it('takes 1,000 domains and no more', async () => {
  const full = await shrinkForTest();
  await admin('POST', 'domains', { origin: 'first.example' }, full);
  const blank = { homeUrl: null, notFoundUrl: null, open: false, workspaces: [], wellKnown: {} };
  const lines = Array.from({ length: 999 }, (_, n) => ({
    type: 'domain',
    domain: { ...blank, host: `d${n}.example`, origin: `https://d${n}.example` },
  }));
  const backup = [{ format: 'shrink-backup', version: 2 }, ...lines, { type: 'end' }].map((line) =>
    JSON.stringify(line),
  );
  await admin('POST', 'import', backup.join('\n'), full);
  expect((await admin('GET', 'domains', undefined, full)).body.data).toHaveLength(1001);
  expect((await admin('POST', 'domains', { origin: 'more.example' }, full)).body.reason).toBe('domains_full');
});
