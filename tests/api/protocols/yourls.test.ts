import { hash } from 'node:crypto';
import { runInNewContext } from 'node:vm';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { send } from '../../support/clients/http';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const [PLAIN, TIMED] = ['1f2e3d4c5b', '9a8b7c6d5e'];
const DATE = expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/);

let shrink: Shrink;
let team: Awaited<ReturnType<typeof workspaceOn>>;
beforeAll(async () => {
  shrink = await startShrink({ LOG_REQUESTS: 'full' });
  team = await workspaceOn(shrink);
  for (const secret of [PLAIN, TIMED]) {
    const body = { name: 'Old', role: 'editor', secret, timed_signatures: secret === TIMED };
    await shrink.api('POST', `${team.path}/keys`, { token: ADMIN_TOKEN, body });
  }
});
afterAll(() => shrink.stop());

/** As n8n calls: everything in the query. */
function call(params: Record<string, string>, method = 'GET') {
  const query = new URLSearchParams({ signature: PLAIN, format: 'json', ...params });
  return send(shrink.origin, `/yourls-api.php?${query}`, { method });
}
const shorten = (params: Record<string, string>) =>
  call({ action: 'shorturl', url: 'https://example.com/', ...params });

test('ShareX posts a multipart form, and gets the bare link', async () => {
  const fields = {
    signature: PLAIN,
    action: 'shorturl',
    url: 'https://example.com/shot.png',
    format: 'simple',
  };
  const multipart = new FormData();
  for (const [name, value] of Object.entries(fields)) multipart.set(name, value);
  for (const body of [multipart, new URLSearchParams(fields)]) {
    const link = await (await fetch(`${shrink.origin}/yourls-api.php`, { method: 'POST', body })).text();
    expect(link).toMatch(new RegExp(`^${shrink.origin}/\\w{7}$`));
    expect((await shrink.visit(new URL(link).pathname)).headers.location).toBe(fields.url);
  }
});

test('n8n creates, expands and reads a link, which is the workspace’s', async () => {
  const [url, title, shorturl] = ['https://example.com/menu', 'Menu', `${shrink.origin}/menu`];
  expect((await shorten({ url, keyword: 'menu', title })).body).toEqual({
    status: 'success',
    code: '',
    message: expect.any(String),
    errorCode: '',
    statusCode: '200',
    url: { keyword: 'menu', url, title, date: DATE, ip: '' },
    title,
    shorturl,
  });
  expect((await team.call('GET', 'links/menu')).body.data.workspace).toBe(team.id);
  const ok = { message: 'success', statusCode: '200' };
  for (const name of ['menu', shorturl])
    expect((await call({ action: 'expand', shorturl: name })).body).toEqual({
      keyword: 'menu',
      shorturl,
      longurl: url,
      title,
      ...ok,
    });
  // A creator learns what any visitor can.
  expect((await call({ action: 'expand', shorturl, signature: team.keys.creator })).body).toMatchObject({
    longurl: url,
    title: '',
  });
  await shrink.visit('/menu');
  await expect
    .poll(async () => (await call({ action: 'url-stats', shorturl })).body, { timeout: 10_000 })
    .toEqual({ ...ok, link: { shorturl, url, title, timestamp: DATE, ip: '', clicks: 1 } });
  expect((await call({ action: 'version', format: 'anything' })).text).toBe('1.10.5');
});

test('stats lists in each order, and sums only the key’s workspace', async () => {
  const own = await workspaceOn(shrink);
  for (const customAlias of ['two', 'none', 'one']) await own.shorten({ customAlias });
  for (const code of ['two', 'two', 'one']) await shrink.visit(`/${code}`);
  const ask = async (params: Record<string, string>) =>
    (await call({ signature: own.keys.viewer, action: 'stats', ...params })).body;
  const sums = { total_links: 3, total_clicks: 3 };
  await expect
    .poll(async () => (await ask({ action: 'db-stats' }))['db-stats'], { timeout: 10_000 })
    .toEqual(sums);
  expect(await ask({})).toEqual({ stats: sums, statusCode: '200', message: 'success' });
  const codes = async (params: Record<string, string>) =>
    Object.values<{ shorturl: string }>((await ask({ limit: '9', ...params })).links).map(({ shorturl }) =>
      shorturl.split('/').pop(),
    );
  expect(await codes({})).toEqual(['two', 'one', 'none']);
  expect(await codes({ filter: 'bottom' })).toEqual(['none', 'one', 'two']);
  expect(await codes({ filter: 'last', start: '1', limit: '1' })).toEqual(['none']);
  expect((await codes({ filter: 'rand' })).sort()).toEqual(['none', 'one', 'two']);
});

test('refuses in YOURLS’s words', async () => {
  await shorten({ keyword: 'taken' });
  for (const [params, code] of [
    [{ url: '' }, 'error:nourl'],
    [{ url: 'javascript:alert(1)' }, 'error:nourl'],
    [{ url: `${shrink.origin}/taken` }, 'error:noloop'],
    [{ keyword: 'taken' }, 'error:keyword'],
    [{ keyword: 'rest' }, 'error:keyword'],
  ] as const) {
    const body = { status: 'fail', code, errorCode: '400', statusCode: '400' };
    expect(await shorten(params), code).toMatchObject({ status: 400, body });
  }
  for (const action of ['expand', 'url-stats'])
    expect((await call({ action, shorturl: 'gone' })).status).toBe(404);
  for (const action of ['', 'constructor']) expect((await call({ action })).body.errorCode).toBe('400');
  for (const signature of ['', '0000000000'])
    expect(await shorten({ signature })).toMatchObject({
      status: 403,
      text: '{"message":"Please log in","errorCode":"403"}',
    });
  expect((await call({ action: 'shorturl', url: 'example.com', keyword: 'head' }, 'HEAD')).status).toBe(204);
  expect((await shrink.visit('/head')).status).toBe(404);
});

test('text stays text in XML and JSONP', async () => {
  const title = '</title><script>&]]>\u2028\uffff"\\é';
  const signature = team.keys.editor;
  await team.shorten({ customAlias: 'odd', title });
  const xml = await send(shrink.origin, `/yourls-api.php?signature=${signature}&action=expand&shorturl=odd`);
  expect(xml.headers['content-type']).toMatch(/^application\/xml/);
  expect(xml.text).toMatch(/^<\?xml.*\n<root><keyword>odd</);
  expect(xml.text).toContain('<title>&lt;/title&gt;&lt;script&gt;&amp;]]&gt;\u2028\ufffd"\\é</title>');
  expect((await call({ action: 'expand', shorturl: '<\0>', format: 'xml' })).text).toContain(
    '<keyword>&lt;\ufffd&gt;<',
  );

  const jsonp = { action: 'expand', shorturl: 'odd', format: 'jsonp' };
  const script = await call({ ...jsonp, callback: 'app.take' });
  expect(script.text).toMatch(/^[ -;=?-~]+$/);
  expect(runInNewContext(script.text, { app: { take: (answer: { title: string }) => answer.title } })).toBe(
    title,
  );
  for (const callback of ['', 'alert(1)//']) {
    const refused = await call({ ...jsonp, callback });
    expect([refused.status, refused.body.errorCode, refused.text.includes('alert')]).toEqual([
      400,
      '400',
      false,
    ]);
  }
});

test('a timed signature is valid for twelve hours either way, and only for a key that takes them', async () => {
  async function status(
    algorithm: string,
    { ageSeconds = 0, key = TIMED, keyFirst = false, params = {} } = {},
  ) {
    const timestamp = String(Math.floor(Date.now() / 1000) - ageSeconds);
    const signature = hash(algorithm, keyFirst ? key + timestamp : timestamp + key);
    return (await shorten({ signature, timestamp, ...params })).status;
  }
  const accepted = [
    status('md5'),
    status('sha256', { keyFirst: true }),
    status('sha512', { params: { hash: 'sha512' } }),
    status('md5', { ageSeconds: 43_000 }),
    status('md5', { ageSeconds: -43_000 }),
  ];
  expect(await Promise.all(accepted)).toEqual(accepted.map(() => 200));
  const refused = [
    status('md5', { ageSeconds: 43_400 }),
    status('md5', { ageSeconds: -43_400 }),
    status('md5', { key: PLAIN }),
    status('md5', { params: { hash: 'crc32' } }),
    status('md5', { params: { hash: 'sha256' } }),
  ];
  expect(await Promise.all(refused)).toEqual(refused.map(() => 403));
  expect((await shorten({ signature: TIMED })).status).toBe(200);
});

test('no key in a query reaches the log', async () => {
  await shorten({});
  await send(shrink.origin, `/rest/v3/short-urls/shorten?apiKey=${PLAIN}&longUrl=example.com`);
  await send(shrink.origin, `/api/v2/links?apikey=${PLAIN}`);
  await expect.poll(shrink.output).toMatch(/yourls-api\.php[^]*"\/rest\/[^]*"\/api\/\[/);
  expect(shrink.output()).not.toMatch(new RegExp(`${PLAIN}|${TIMED}|shk_`));
});
