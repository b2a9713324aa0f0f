import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createParser } from 'eventsource-parser';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { PROGRESS_TYPE } from '$lib/domain/transfer/upload';
import { LIMITS } from '$lib/domain/limits';
import { shrinkForTest } from '../../support/for-test';
import { BROWSER_AGENT, send } from '../../support/clients/http';
import { startNginx, type Nginx, type NginxRequest } from '../../support/nginx';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const BROWSER = { 'user-agent': BROWSER_AGENT, accept: 'text/html' };
const ADMIN = { authorization: `Bearer ${ADMIN_TOKEN}` };
/** Not nginx's own address, except on macOS, whose loopback has only the one. */
const VISITOR = process.platform === 'darwin' ? '127.0.0.1' : '127.0.0.77';

let shrink: Shrink;
let nginx: Nginx;
beforeAll(async () => {
  shrink = await startShrink({ TRUST_PROXY: 'loopback', LOG_REQUESTS: 'full' });
  nginx = await startNginx([shrink.origin]);
});
afterAll(() => Promise.all([nginx?.stop(), shrink.stop()]));

async function ask(path: string, options: NginxRequest = {}, proxy = nginx) {
  const { statusCode, headers, body } = await proxy.send(path, options, VISITOR);
  return { status: statusCode, headers, text: await body.text() };
}

function post(path: string, body: string, headers: Record<string, string> = {}) {
  return ask(path, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });
}

/** Posts a page's first form as a browser without JavaScript does. */
async function submit(page: string, fields: Record<string, string>, origin = nginx.origin) {
  const { text } = await ask(page, { headers: BROWSER });
  const action = /<form[^>]* action="([^"]*)"/.exec(text)?.[1] ?? '';
  const { pathname, search } = new URL(action.replaceAll('&amp;', '&'), nginx.origin + page);
  const headers = { ...BROWSER, origin, 'content-type': 'application/x-www-form-urlencoded' };
  return post(pathname + search, new URLSearchParams(fields).toString(), headers);
}

async function nginxForTest(servers: Shrink[]): Promise<Nginx> {
  const proxy = await startNginx(servers.map((server) => server.origin));
  onTestFinished(proxy.stop);
  return proxy;
}

describe('links', () => {
  it('the form gives an https short link, which redirects', async () => {
    const made = await submit('/', { url: 'https://example.com/menu', customAlias: 'menu' });
    expect(made.status).toBe(200);
    expect(made.text).toContain(`${nginx.origin}/menu`);
    expect(await ask('/menu', { headers: BROWSER })).toMatchObject({
      status: 302,
      headers: { location: 'https://example.com/menu', 'strict-transport-security': 'max-age=300' },
    });
  });

  it('the form still refuses another site', async () => {
    expect((await submit('/', { url: 'https://example.com/' }, 'https://other.example')).status).toBe(403);
  });

  it('a caller cannot choose the scheme or host of a short link', async () => {
    const forged = { 'x-forwarded-proto': 'http', 'x-forwarded-host': 'other.example' };
    const { text } = await post('/api/v1/shorten', '{"url":"https://example.com/"}', forged);
    const { code, shortUrl } = JSON.parse(text).data;
    expect(shortUrl).toBe(`${nginx.origin}/${code}`);
  });

  it('plain http leads to https', async () => {
    const { status, headers } = await send(nginx.plainOrigin, '/menu?a=1');
    expect([status, headers.location]).toEqual([308, 'https://127.0.0.1/menu?a=1']);
  });

  it('the longest destination passes, in an answer and in a request', async () => {
    const url = 'https://example.com/?'.padEnd(LIMITS.urlLength, 'a');
    await post('/api/v1/shorten', JSON.stringify({ url, customAlias: 'long' }));
    expect(await ask('/long')).toMatchObject({ status: 302, headers: { location: url } });
    expect((await ask(`/p/${encodeURIComponent(url)}`)).status).toBe(200);
  });

  it('the longest destination passes with a long forwarded query', async () => {
    const url = 'https://example.com/?'.padEnd(LIMITS.urlLength, 'a');
    const { code } = await shrink.shorten({ url, forward_query: true });
    const query = `q=${'b'.repeat(15_000)}`;
    const { status, headers } = await ask(`/${code}?${query}`);
    expect([status, headers.location]).toEqual([302, `${url}&${query}`]);
  });

  it('a body may be as large as Shrink allows, and no larger', async () => {
    const largest = '{"url":"https://example.com/"}'.padEnd(LIMITS.bodyBytes);
    expect((await post('/api/v1/shorten', largest)).status).toBe(201);
    expect((await post('/api/v1/shorten', `${largest} `)).status).toBe(413);
  });

  it('a body that Shrink does not read holds up no later request', async () => {
    await post('/api/v1/no/such/route', ' '.repeat(300_000));
    expect((await ask('/healthz')).status).toBe(200);
  });
});

it('Shrink sees the visitor’s address, and not one that the visitor claims', async () => {
  await shrink.shorten({ customAlias: 'whence' });
  await ask('/whence', { headers: { 'x-forwarded-for': '203.0.113.9', 'x-real-ip': '203.0.113.9' } });
  await expect.poll(() => /.*\/whence.*/.exec(shrink.output())?.[0]).toContain(VISITOR);
  expect(shrink.output()).not.toContain('203.0.113.9');
});

it('behind a CDN, with the lines for it, Shrink sees the address that the CDN saw', async () => {
  const proxy = await startNginx(
    [shrink.origin],
    [
      [/# (set_real_ip_from) \S+;/, `$1 ${VISITOR};`],
      [/# (real_ip_)/g, '$1'],
    ],
  );
  onTestFinished(proxy.stop);
  await ask('/by-cdn', { headers: { 'x-forwarded-for': '198.51.100.1, 198.51.100.2' } }, proxy);
  await expect.poll(() => /.*\/by-cdn.*/.exec(shrink.output())?.[0]).toContain('"198.51.100.2"');
});

it('Certbot’s challenge is served from its folder, over http and https', async () => {
  const folder = '/.well-known/acme-challenge';
  mkdirSync(join(nginx.webRoot, folder), { recursive: true });
  writeFileSync(join(nginx.webRoot, folder, 'token'), 'proof');
  expect(await send(nginx.plainOrigin, `${folder}/token`)).toMatchObject({ status: 200, text: 'proof' });
  expect(await ask(`${folder}/token`)).toMatchObject({ status: 200, text: 'proof' });
});

it('live statistics arrive while the stream is open', async () => {
  const { code } = await shrink.shorten();
  const { body } = await nginx.send(`/api/v1/stats/${code}/live`);
  onTestFinished(() => void body.destroy());
  const clicks: number[] = [];
  const parser = createParser({ onEvent: ({ data }) => clicks.push(JSON.parse(data).clicks) });
  body.on('error', () => {}).on('data', (bytes: Buffer) => parser.feed(bytes.toString()));

  await expect.poll(() => clicks.at(-1)).toBe(0);
  await ask(`/${code}`, { headers: BROWSER });
  await expect.poll(() => clicks.at(-1)).toBe(1);
});

describe('a file of 20 MB', () => {
  const ROWS = 20_000;
  const urlOf = (row: number): string => `https://example.com/${row}/`.padEnd(1000, 'x');
  const rows = Array.from({ length: ROWS }, (_, row) => `row${row},${urlOf(row)}`);
  const file = ['keyword,url', ...rows].join('\n');

  it('is imported with progress, and comes back in a backup', async () => {
    const { status, text } = await post('/api/v1/import', file, { ...ADMIN, accept: PROGRESS_TYPE });
    const lines = text.trim().split('\n');
    expect(status).toBe(200);
    expect(JSON.parse(lines[0]!)).toHaveProperty('progress');
    expect(JSON.parse(lines.at(-1)!).data).toMatchObject({ imported: ROWS, skipped: [] });
    expect((await ask(`/row${ROWS - 1}`)).headers.location).toBe(urlOf(ROWS - 1));

    const backup = await ask('/api/v1/export', { headers: ADMIN });
    expect(backup.text.match(/"code":"row\d+"/g)).toHaveLength(ROWS);
  });

  it('is taken by the admin page, under a cookie for https only', async () => {
    const cookie = String((await submit('/-/admin', { token: ADMIN_TOKEN })).headers['set-cookie']);
    expect(cookie).toMatch(/; Secure/);
    const { status, text } = await post('/-/admin/import/run?dry_run=true', file, {
      cookie: cookie.split(';')[0]!,
      origin: nginx.origin,
      'content-type': 'application/octet-stream',
    });
    expect(status).toBe(200);
    const { imported, unchanged } = JSON.parse(text).data;
    expect(imported + unchanged).toBe(ROWS);
  });

  it('is refused with the reason when the token is wrong', async () => {
    const { status, text } = await post('/api/v1/import', file, { authorization: 'Bearer wrong' });
    expect([status, JSON.parse(text).reason]).toEqual([401, 'wrong_token']);
  });
});

it('two servers can be restarted one straight after the other', async () => {
  const settings = { REDIS_PREFIX: shrink.prefix };
  const servers = await Promise.all([shrinkForTest(settings), shrinkForTest(settings)]);
  const proxy = await nginxForTest(servers);
  const { code } = await shrink.shorten();
  for (const server of servers) {
    await server.stop();
    for (let turn = 0; turn < 4; turn++) expect((await ask(`/${code}`, {}, proxy)).status).toBe(302);
    await shrinkForTest({ ...settings, PORT: new URL(server.origin).port });
  }
});

it('nginx logs a failure, but no visitor’s address, path or token', async () => {
  const server = await shrinkForTest();
  const proxy = await nginxForTest([server]);
  const { code, manageToken } = await server.shorten();
  const path = `/api/v1/stats/${code}?token=${manageToken}`;
  await send(proxy.plainOrigin, path);
  expect((await ask(path, {}, proxy)).status).toBe(200);
  await server.stop();
  expect((await ask(path, {}, proxy)).status).toBe(502);

  await expect.poll(proxy.logs).toMatch(/^\S+ GET 502 \S+ upstream="[^"]+" upstream_status="[^"]+"\n$/);
});
