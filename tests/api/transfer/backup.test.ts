import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const SETTINGS = { ORIGIN: 'https://s.example', TRUST_PROXY: 'loopback' };
const NOON = Date.parse('2040-06-10T12:10:00Z');
const at = (name: string) => `https://example.com/${encodeURIComponent(name)}`;

const admin = (server: Shrink, method: string, path: string, body?: unknown) =>
  server.api(method, `/api/v1/${path}`, { body, token: ADMIN_TOKEN });
const exported = async (server: Shrink, query = '') => (await admin(server, 'GET', `export${query}`)).text;
const restore = (server: Shrink, file: string | Buffer, query = '') =>
  admin(server, 'POST', `import${query}`, file);

const text = fc.string({ unit: fc.constantFrom(...'a=,"\'; é메🙂\\'), minLength: 1, maxLength: 6 });
const url = fc
  .tuple(fc.constantFrom('example.com', 'example.org', 'bad.example'), text)
  .map(([host, path]) => `https://${host}/${encodeURIComponent(path)}`);
const rules = url.map((to) => [{ when: { device: ['windows'], country: ['DE'] }, url: to }]);
const some = <T extends object>(model: T) => fc.record(model as never, { requiredKeys: [] });
const yes = fc.constant(true);
const story = fc.record({
  url,
  options: some({
    title: text,
    tags: fc.array(text, { maxLength: 2 }),
    rules,
    listed: yes,
    private_stats: yes,
    forward_query: yes,
    redirect_status: fc.constant(307),
    ttl_seconds: fc.constantFrom(3600, 864_000),
  }),
  gate: fc.constantFrom({}, {}, {}, { password: 'open sesame' }, { max_clicks: 3 }, { force_preview: true }),
  visits: fc.array(
    fc.record({ address: fc.constantFrom('193.99.144.80', '8.8.8.8'), source: text, bot: fc.boolean() }),
    { maxLength: 4 },
  ),
  edits: fc.array(some({ url, rules, max_clicks: fc.constant(null), enabled: fc.boolean() }), {
    maxLength: 2,
  }),
  end: fc.constantFrom('nothing', 'nothing', 'lock', 'ban', 'report', 'retire'),
});

it.each([1, 2])(
  'restored into an empty server, a backup gives the same answers on every route (seed %i)',
  async (seed) => {
    const [old, fresh] = await Promise.all([shrinkForTest(SETTINGS), shrinkForTest(SETTINGS)]);
    const links = [];
    for (const [index, { url, options, gate, visits, edits, end }] of fc
      .sample(story, { seed, numRuns: 16 })
      .entries()) {
      await old.clock.set(NOON - 3 * 86_400_000);
      const link = await old.shorten({ url, customAlias: `메뉴-${index}`, ...options, ...gate });
      const { code } = link;
      for (const [number, { address, source, bot }] of visits.entries()) {
        if (number === 1) await old.clock.set(NOON);
        const headers = { 'x-forwarded-for': address, referer: 'https://news.example/' };
        await old.visit(`/${code}?utm_source=${encodeURIComponent(source)}`, {
          headers: { ...headers, ...(bot && { 'user-agent': 'Twitterbot' }) },
        });
        await old.api('GET', `/api/v1/expand/${code}`, { headers });
      }
      for (const edit of edits) await admin(old, 'PATCH', `links/${code}`, edit);
      if (end === 'lock' || end === 'retire') await admin(old, 'PATCH', `links/${code}`, { locked: true });
      if (end === 'retire') await admin(old, 'DELETE', `links/${code}`);
      if (end === 'ban') await admin(old, 'POST', `bans/${code}`);
      if (end === 'report')
        await old.api('POST', `/api/v1/reports/${code}`, { body: { reason: 'phishing', note: 'Look' } });
      links.push(link);
    }
    await admin(old, 'POST', 'blocks', { domain: 'bad.example' });
    await Promise.all([old.clock.set(NOON), fresh.clock.set(NOON)]);

    const backup = await exported(old);
    const { imported, skipped } = (await restore(fresh, backup)).body.data;
    expect([imported, skipped]).toEqual([(await admin(old, 'GET', 'links')).body.data.total, []]);
    const entries = (file: string) => file.split('\n').slice(1);
    expect(entries(await exported(fresh))).toEqual(entries(backup));

    async function answers(server: Shrink) {
      const replies = [];
      for (const path of ['links', 'links?sort=clicks', 'export?format=csv', 'blocks', 'reports'])
        replies.push(await admin(server, 'GET', path));
      replies.push(await server.api('GET', '/all', { token: ADMIN_TOKEN }));
      for (const { code, manageToken, statsToken } of links) {
        for (const token of [undefined, manageToken, statsToken ?? 'wrong']) {
          for (const route of ['peek', 'stats', 'links', 'link/stats'])
            replies.push(await server.api('GET', `/api/v1/${route}/${code}`, { token }));
        }
        replies.push(await server.visit(`/${code}?a=1`, { method: 'HEAD' }));
        replies.push(
          await server.api('POST', '/api/v1/shorten', { body: { url: at('x'), customAlias: code } }),
        );
      }
      // Last, since these count.
      for (const { code } of links)
        replies.push(
          await server.api('POST', `/api/v1/verify/${code}`, { body: { password: 'open sesame' } }),
        );
      return replies.map(({ status, headers, text }) => ({ status, location: headers.location, text }));
    }
    const trending = async (server: Shrink) => {
      await server.clock.advance(6000);
      return (await server.api('GET', '/api/v1/trending')).body.data;
    };
    await expect
      .poll(async () => JSON.stringify(await trending(fresh)) === JSON.stringify(await trending(old)))
      .toBe(true);
    const [before, after] = await Promise.all([answers(old), answers(fresh)]);
    expect(after).toEqual(before);
    expect(before.map(({ status }) => status)).toEqual(expect.arrayContaining([200, 401, 404, 409, 410]));
  },
);

describe('a backup file', () => {
  let source: Shrink;
  let target: Shrink;
  let backup: string;
  const lineOf = (code: string) =>
    backup.split('\n').findIndex((line) => line.includes(`"code":"${code}"`)) + 1;
  const total = async () => (await admin(target, 'GET', 'links')).body.data.total;
  beforeAll(async () => {
    [source, target] = await Promise.all([startShrink(SETTINGS), startShrink(SETTINGS)]);
    for (const customAlias of ['a', 'b', 'c']) await source.shorten({ customAlias, title: 'Café' });
    await source.visit('/a');
    backup = await exported(source);
  });
  afterAll(() => Promise.all([source.stop(), target.stop()]));

  it('is the admin’s alone', async () => {
    for (const path of ['/api/v1/export', '/-/admin/export'])
      expect((await source.api('GET', path)).status).toBe(401);
  });

  it('that is cut short anywhere, lacks a line or is too new restores nothing', async () => {
    const lines = backup.split('\n');
    const cuts = [
      30,
      lines[0]!.length + 1,
      backup.length >> 1,
      backup.lastIndexOf('{"type":"end"'),
      backup.length - 3,
    ];
    for (const file of [...cuts.map((length) => backup.slice(0, length)), lines.toSpliced(2, 1).join('\n')]) {
      const { status, body } = await restore(target, file);
      expect([status, body.reason]).toEqual([400, 'incomplete_backup']);
    }
    expect((await restore(target, backup.replace('"version":2', '"version":3'))).body.reason).toBe(
      'newer_backup',
    );
    expect(await total()).toBe(0);
  });

  it.each([
    ['"url":"https://example.com/"', '"url":"https://example.com/\\r\\nSet-Cookie: a"'],
    ['"code":"c"', '"code":"c//d"'],
    ['"title"', '"title'],
  ])('with a damaged line reports it, and reads the others', async (sound, damaged) => {
    const { data } = (await restore(target, backup.replace(sound, damaged), '?dry_run=true')).body;
    expect(data).toMatchObject({ imported: 2, skipped: [{ line: lineOf('c') }] });
    expect(await total()).toBe(0);
  });

  it('reads the same after Windows, overwrites nothing, and can be restored twice', async () => {
    await target.shorten({ customAlias: 'b', url: at('mine') });
    const windows = Buffer.from(`\ufeff${backup.replaceAll('\n', '\r\n')}`, 'utf16le');
    const skipped = [{ line: lineOf('b'), reason: 'alias_taken' }];
    expect((await restore(target, windows)).body.data).toMatchObject({ imported: 2, unchanged: 0, skipped });
    expect((await restore(target, backup)).body.data).toMatchObject({ imported: 0, unchanged: 2, skipped });
    expect((await admin(target, 'GET', 'links/a')).body.data).toMatchObject({ title: 'Café', clicks: 1 });
    expect((await admin(target, 'GET', 'links/b')).body.data.originalUrl).toBe(at('mine'));

    await target.visit('/a', { headers: { 'x-forwarded-for': '192.0.2.9' } });
    await expect
      .poll(async () => (await admin(target, 'GET', 'stats/a')).body.data)
      .toMatchObject({ clicks: 2, uniqueVisitors: 2 });
    const redis = await connectRedis();
    await expect.poll(() => redis.get(`${target.prefix}:{popular}sum`)).toBe('2');
    redis.destroy();
  });
});

it('the CSV has no cell that a spreadsheet would run, and imports again', async () => {
  const [old, fresh] = await Promise.all([shrinkForTest(SETTINGS), shrinkForTest(SETTINGS)]);
  const titles = ['=1+1', '+1', '@SUM(A1)', "'quoted", 'a;=2', 'Café, "menu"'];
  for (const [index, title] of titles.entries()) {
    await old.shorten({
      customAlias: `-${index}`,
      title,
      tags: [title, 'a|b'],
      ttl_seconds: 3600,
      redirect_status: 307,
    });
  }
  await old.visit('/-0');
  const csv = await exported(old, '?format=csv');
  const cells = (parse(csv, { bom: true }) as string[][]).flat();
  expect(cells).toContain("'=1+1");
  expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  expect((await restore(fresh, csv)).body.data).toMatchObject({ imported: titles.length, skipped: [] });
  expect(await exported(fresh, '?format=csv')).toBe(csv);
});

it('a restore counts what it adds besides links, and warns of other origins', async () => {
  const [old, fresh] = await Promise.all([
    shrinkForTest(SETTINGS),
    shrinkForTest({ ORIGIN: 'https://new.example' }),
  ]);
  const { id } = (await admin(old, 'POST', 'workspaces', { name: 'Kitchen' })).body.data;
  await admin(old, 'POST', `workspaces/${id}/keys`, { name: 'Till', role: 'editor' });
  await admin(old, 'POST', 'domains', { origin: 'https://a.example' });
  const keys = (await admin(old, 'GET', `workspaces/${id}/keys`)).body.data.length;
  expect(keys).toBeGreaterThan(0);
  const backup = await exported(old);

  for (const query of ['?dry_run=true', ''])
    expect((await restore(fresh, backup, query)).body.data).toMatchObject({
      restored: { workspaces: 1, keys, domains: 1, webhooks: 0 },
      notes: [
        expect.stringContaining('main domain is https://s.example'),
        expect.stringContaining('https://a.example'),
      ],
    });
  expect((await restore(fresh, backup)).body.data).toMatchObject({
    restored: { workspaces: 0, keys: 0, domains: 0, webhooks: 0 },
    notes: [],
  });
});
