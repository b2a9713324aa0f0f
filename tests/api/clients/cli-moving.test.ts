// The stand-ins answer in the form of Shlink 5, YOURLS 1.10 and Kutt 3.2.
import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { DAY_MS, isoDate } from '$lib/domain/time';
import { mockServer, userOf } from '../../support/clients/cli';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

const SHRINK_FROM_KEY = 'the-old-key';
const read = async (shrink: Shrink, route: string) =>
  (await shrink.api('GET', `/api/v1/${route}`, { token: ADMIN_TOKEN })).body.data;

async function moveFrom(from: string, answer: (url: URL, request: IncomingMessage) => unknown, folder = '') {
  const shrink = await shrinkForTest();
  const old = await mockServer(async (request, response) => {
    const body = await answer(new URL(request.url!, 'http://old'), request);
    response.writeHead(typeof body === 'number' ? body : 200).end(JSON.stringify(body));
  });
  const { run } = userOf(shrink.origin, { ADMIN_TOKEN, SHRINK_FROM_KEY });
  return {
    shrink,
    old,
    pull: (options = {}, ...flags: string[]) =>
      run(['import', '--from', from, '--url', old.origin + folder, ...flags], options),
  };
}

describe('import --from', () => {
  test('brings Shlink’s domains, rules and visits, through pages that shift and a failure, and only once', async () => {
    const link = (shortCode: string, more = {}) => ({
      shortCode,
      shortUrl: `https://old.example/${shortCode}`,
      longUrl: 'https://example.com/menu',
      domain: null,
      tags: ['print'],
      dateCreated: '2022-01-05T10:00:00+01:00',
      meta: {},
      hasRedirectRules: false,
      visitsSummary: { total: 0, nonBots: 0 },
      ...more,
    });
    const visit = (date: string, potentialBot = false) => ({
      date,
      potentialBot,
      referer: 'https://t.co/private-path',
      userAgent: 'Mozilla/5.0 (X11; Linux x86_64) Quince/1.0',
      visitLocation: { countryCode: 'DE', cityName: 'Quince' },
    });
    const visits = [visit('2022-03-01T10:00:00Z', true), ...Array(5001).fill(visit('2022-02-01T10:00:00Z'))];
    const rule = (type: string, matchValue: string) => ({
      longUrl: `https://example.com/${type}`,
      conditions: [{ type, matchValue, matchKey: null }],
    });
    let [hasFailed, hasShifted] = [false, false];
    const { shrink, pull } = await moveFrom('shlink', ({ pathname, searchParams }, { headers }) => {
      const page = Number(searchParams.get('page'));
      if (pathname === '/rest/health') return { version: '5.1.5' };
      if (headers['x-api-key'] !== SHRINK_FROM_KEY) return 401;
      if (pathname.endsWith('/domains'))
        return {
          domains: {
            data: [
              {
                domain: 'b.example',
                isDefault: false,
                redirects: { baseUrlRedirect: 'https://example.com/{DOMAIN}' },
              },
            ],
          },
        };
      if (pathname === '/rest/v3/short-urls/cafe/menu/redirect-rules')
        return {
          redirectRules: [
            rule('ip-address', '192.0.2.1'),
            rule('device', 'chromeos'),
            rule('language', 'de_AT'),
          ],
        };
      if (pathname === '/rest/v3/short-urls/cafe/menu/visits') {
        if (page === 2 && !hasShifted) hasShifted = visits.unshift(visit('2022-04-01T10:00:00Z')) > 0;
        return {
          visits: {
            data: visits.slice((page - 1) * 5000, page * 5000),
            pagination: { pagesCount: 2, totalItems: visits.length },
          },
        };
      }
      if (page === 2 && !hasFailed) {
        hasFailed = true;
        return 502;
      }
      const menu = link('cafe/menu', {
        hasRedirectRules: true,
        visitsSummary: { total: visits.length, nonBots: visits.length - 1 },
      });
      const others = [
        link('cafe/menu', {
          domain: 'b.example',
          shortUrl: 'https://b.example/cafe/menu',
          forwardQuery: false,
        }),
        link('api/x'),
      ];
      return {
        shortUrls: {
          data: page === 1 ? [menu] : [menu, ...others],
          pagination: { pagesCount: 2, totalItems: 3 },
        },
      };
    });

    expect(await pull({ env: { SHRINK_FROM_KEY: 'wrong' } })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('refused the key (401)'),
    });
    const first = await pull({ terminal: true });
    expect(first.stderr).toMatch(/Pulling [^]*status 502[^]*\/api\/x: /);
    expect(first.stdout).toMatch(
      /Imported +2 links\n[^]*Clicks +5,001\n[^]*\/cafe\/menu: A rule was left out/,
    );
    expect(await read(shrink, 'links/cafe%2Fmenu')).toMatchObject({
      tags: ['print'],
      forwardQuery: true,
      createdAt: '2022-01-05T09:00:00.000Z',
      rules: [{ when: { language: ['de-AT'] }, url: 'https://example.com/language' }],
    });
    const onOther = async (path: string) =>
      (await shrink.visit(path, { headers: { host: 'b.example' } })).headers.location;
    expect([await onOther('/cafe/menu?a=1'), await onOther('/')]).toEqual([
      'https://example.com/menu',
      'https://example.com/b.example',
    ]);

    for (const clicks of [1, 0])
      expect(JSON.parse((await pull({}, '--json')).stdout)).toMatchObject({ imported: 0, clicks });
    expect(await read(shrink, 'analytics?code=cafe/menu&from=2022-01-01&to=2022-12-31')).toMatchObject({
      clicks: 5002,
      botClicks: 1,
      sources: [{ source: 'X', clicks: 5002 }],
      countries: [{ country: 'DE', clicks: 5002 }],
    });
  });

  test('makes rules of Shlink 3.5’s device URLs, keeps its fallback to the default domain, and refuses 3.2', async () => {
    let version = '3.2.1';
    const { shrink, pull } = await moveFrom('shlink', ({ pathname }) => {
      if (pathname === '/rest/health') return { version };
      const domains = ['old.example', 'b.example'].map((domain, index) => ({
        domain,
        isDefault: index === 0,
        redirects: {},
      }));
      if (pathname.endsWith('/domains')) return { domains: { data: domains } };
      const link = {
        shortCode: 'app',
        shortUrl: 'https://old.example/app',
        longUrl: 'https://example.com/',
        tags: [],
        meta: {},
      };
      const deviceLongUrls = { android: 'https://example.com/android', ios: null, desktop: null };
      return {
        shortUrls: { data: [{ ...link, deviceLongUrls }], pagination: { pagesCount: 1, totalItems: 1 } },
      };
    });
    expect(await pull()).toMatchObject({ code: 1, stderr: expect.stringContaining('needs 3.3 or later') });
    version = '3.5.4';
    expect((await pull()).stdout).toMatch(/b\.example lacks is looked up in the main set[^]*strangers/);
    expect((await read(shrink, 'links/app')).rules).toEqual([
      { when: { device: ['android'] }, url: 'https://example.com/android' },
    ]);
    expect((await shrink.visit('/app', { headers: { host: 'b.example' } })).headers.location).toBe(
      'https://example.com/',
    );
  });

  test('gets every link of a YOURLS in a folder, although its pages overlap', async () => {
    const { shrink, old, pull } = await moveFrom(
      'yourls',
      async ({ pathname }, request) => {
        const form = new URLSearchParams(await text(request));
        if (pathname !== '/go/yourls-api.php' || form.get('signature') !== SHRINK_FROM_KEY) return 403;
        const count = Math.min(Number(form.get('limit')), 2001 - Number(form.get('start')));
        const links = Array.from({ length: count }, (_, index) => [
          `link_${index + 1}`,
          {
            shorturl: `https://old.example/go/c${index}`,
            url: `https://example.com/${index}`,
            title: 'A',
            timestamp: '2020-01-01 10:00:00',
            ip: '192.0.2.1',
            clicks: '3',
          },
        ]);
        return { links: Object.fromEntries(links), stats: { total_links: '2001' } };
      },
      '/go/admin/index.php',
    );
    expect(await pull()).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/Imported +2,001 links[^]*dump/),
    });
    expect(await read(shrink, 'links/c2000')).toMatchObject({
      clicks: 3,
      originalUrl: 'https://example.com/2000',
    });
    expect(old.requests.join()).not.toContain(SHRINK_FROM_KEY);
    expect(await pull({ env: { SHRINK_FROM_KEY: '' } })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('SHRINK_FROM_KEY'),
    });
  });

  test('brings Kutt’s days and lists, and counts nothing twice when its windows have moved', async () => {
    const noon = Date.parse(`${isoDate(Date.now() - 2 * DAY_MS)}T18:00:00Z`);
    const state = { now: noon, views: [2, 0, 3], total: 20 };
    const { shrink, pull } = await moveFrom('kutt', ({ pathname }) => {
      if (pathname.endsWith('/admin')) return 401;
      if (pathname.endsWith('/users')) return { domains: [] };
      const stats = {
        country: [{ name: 'de', value: 9 }],
        referrer: [{ name: 'news[dot]example', value: 9 }],
      };
      if (pathname === '/api/v2/links/u1/stats')
        return {
          updatedAt: new Date(state.now),
          lastMonth: { views: state.views, stats },
          lastYear: { views: [], stats },
        };
      const link = {
        id: 'u1',
        address: 'menu',
        target: 'https://example.com/',
        link: 'https://old.example/menu',
        password: false,
        banned: false,
      };
      return { total: 1, data: [{ ...link, visit_count: state.total }] };
    });
    expect((await pull()).code).toBe(0);
    Object.assign(state, { now: noon + 3_600_000, views: [2, 0, 4], total: 21 });
    for (const clicks of [1, 0]) expect(JSON.parse((await pull({}, '--json')).stdout).clicks).toBe(clicks);
    expect(await read(shrink, 'stats/menu')).toMatchObject({
      clicks: 21,
      clicksByDay: [
        { date: isoDate(noon), clicks: 4 },
        { date: isoDate(noon - 2 * DAY_MS), clicks: 2 },
      ],
      countries: [{ country: 'DE', clicks: 9 }],
      referrers: [{ domain: 'news.example', clicks: 9 }],
    });
  });

  test('imports nothing from an address that is no such server', async () => {
    const { pull } = await moveFrom('kutt', () => '<html>');
    expect(await pull()).toMatchObject({
      code: 3,
      stdout: '',
      stderr: expect.stringContaining('Check --url and --from'),
    });
  });
});

test('compare lists each difference, follows no redirect, counts no click, and says whether to switch', async () => {
  const [shrink, target] = await Promise.all([
    shrinkForTest({ ALLOW_PRIVATE_TARGETS: 'true' }),
    mockServer((_, response) => response.end()),
  ]);
  const there: Record<string, string> = {
    '/menu': '/men%c3%bc',
    '/a/b': '/b',
    '/moved': '/elsewhere',
    '/off': '/off',
  };
  const methods = new Set();
  const old = await mockServer(({ url, method }, response) => {
    methods.add(method);
    response.writeHead(301, { location: there[url!] ? target.origin + there[url!] : `/?lost=${url}` }).end();
  });
  const { run } = userOf(shrink.origin, { ADMIN_TOKEN });
  const rows = Object.entries({ menu: 'menü', 'a/b': 'b', moved: 'here', off: 'off', fresh: 'fresh' });
  await run(['import'], {
    input: `code,url,enabled\n${rows.map(([code, path]) => `${code},${target.origin}/${path},${code !== 'off'}`).join('\n')}`,
  });
  const compare = (...flags: string[]) => run(['compare', old.origin, '--rate', '1000', ...flags]);

  const unsafe = await compare('--json');
  const lines = unsafe.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.pop()).toEqual({
    safe: false,
    compared: 5,
    same: 2,
    only_here: 1,
    different: 2,
    missing: 0,
    unanswered: 0,
  });
  expect(Object.fromEntries(lines.map(({ code, verdict }) => [code, verdict]))).toEqual({
    moved: 'different',
    off: 'different',
    fresh: 'only_here',
  });
  expect(unsafe.code).toBe(1);

  there['/moved'] = '/here';
  delete there['/off'];
  expect(await compare()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Only here: \/fresh\n[^]*is safe to switch/),
  });
  expect([target.requests, [...methods], (await read(shrink, 'analytics')).clicks]).toEqual([
    [],
    ['HEAD'],
    0,
  ]);

  for (const code of Object.keys(there)) Reflect.deleteProperty(there, code);
  expect((await compare()).code).toBe(1);
});
