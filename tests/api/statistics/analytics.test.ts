import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { BROWSER_AGENT } from '../../support/clients/http';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';
const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_1 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.1 Mobile/15E148 Safari/604.1';
const SETTINGS = {
  ORIGIN: 'https://s.example',
  TIME_ZONE: 'America/New_York',
  COUNT_DEVICES: 'true',
  BACKUP_EVERY: 'off',
};
let shrink: Shrink;
let team: Awaited<ReturnType<typeof workspaceOn>>;

const ask = (query: string, token: string | undefined = ADMIN_TOKEN, on = shrink) =>
  on.api('GET', `/api/v1/analytics?${query}`, { token });
const read = async (query: string, token?: string, on?: Shrink) => (await ask(query, token, on)).body.data;
const click = (path: string, referer?: string, headers = {}) =>
  shrink.visit(path, { headers: { referer, ...headers } });

beforeAll(async () => {
  shrink = await startShrink(SETTINGS);
  await shrink.clock.set('2030-01-10T12:00:00Z');
  team = await workspaceOn(shrink, { zone: 'Asia/Kolkata' });
  await shrink.api('POST', '/api/v1/domains', {
    body: { origin: 'a.example', open: true },
    token: ADMIN_TOKEN,
  });
  await shrink.shorten({ url: `${E}/?a=1`, customAlias: 'menu', forward_query: true });
  await team.shorten({ customAlias: 'flyer', tags: ['spring'] });
  await team.shorten({ customAlias: 'flyer', domain: 'a.example', tags: ['Spring'] });
  await click('/menu', 'https://old.example/');

  // 10 pm in New York, and 8:30 the next morning in Kolkata.
  await shrink.clock.set('2030-06-16T02:00:00Z');
  for (const host of ['l.facebook.com', 'm.facebook.com', 'www.facebook.com', 't.co'])
    await click('/menu', `https://${host}/`);
  await click('/menu?utm_source=%3Dletter', 'android-app://com.google.android.gm/', { 'user-agent': IPHONE });
  await click('/menu', undefined, { 'user-agent': 'Googlebot' });
  await click('/flyer');
  for (const agent of [BROWSER_AGENT, IPHONE])
    await click('/flyer?_qr', undefined, { host: 'a.example', 'user-agent': agent });
  await vi.waitUntil(async () => (await read('from=2030-06-15&to=2030-06-16')).clicks === 8, 15_000);
});
afterAll(() => shrink.stop());

it('gives a link’s period in the server’s zone, with sources, campaigns and devices', async () => {
  const data = (await shrink.api('GET', '/api/v1/analytics?code=menu')).body.data;
  expect(data).toMatchObject({
    from: '2030-05-17',
    to: '2030-06-15',
    zone: 'America/New_York',
    listsFrom: '2030-05-17',
    widened: false,
    hours: null,
    clicks: 5,
    uniqueVisitors: 2,
    botClicks: 1,
    scans: 0,
    links: [{ code: 'menu', domain: null, clicks: 5 }],
    sources: [
      { source: 'Facebook', clicks: 3 },
      { source: 'Gmail', clicks: 1 },
      { source: 'X', clicks: 1 },
    ],
    campaigns: [{ source: '=letter', medium: null, campaign: null, clicks: 1 }],
    devices: {
      types: [
        { name: 'Desktop', clicks: 4 },
        { name: 'Phone', clicks: 1 },
      ],
      browsers: [{ name: 'Chrome' }, { name: 'Safari' }],
    },
  });
  expect([data.series.length, data.series.at(-1), data.referrers.length]).toEqual([
    30,
    { date: '2030-06-15', clicks: 5, uniqueVisitors: 2 },
    5,
  ]);
});

it('has empty lists for a period without clicks, and the period before beside it', async () => {
  expect(await read('code=menu&from=2030-06-16&to=2030-06-22')).toMatchObject({
    clicks: 0,
    referrers: [],
    links: [],
    previous: { clicks: 5, uniqueVisitors: 2 },
  });
});

it('has the hours of today', async () => {
  const { hours } = await read('code=menu&from=2030-06-15');
  expect([hours.length, hours[0].hour, hours.at(-1).clicks]).toEqual([23, '2030-06-15T04:00:00.000Z', 5]);
});

it.each([
  ['', 3, 2],
  ['tag=SPRING', 3, 2],
  ['domain=a.example', 2, 1],
  ['tag=spring&domain=main', 1, 1],
  ['tag=none', 0, 0],
])('adds up a workspace’s links for “%s”, in its zone', async (query, clicks, links) => {
  const data = await read(query, team.keys.viewer);
  expect([data.zone, data.series.at(-1), data.links.length]).toEqual([
    'Asia/Kolkata',
    { date: '2030-06-16', clicks, uniqueVisitors: clicks },
    links,
  ]);
});

it('adds up a domain and the server for the admin, and for nobody else', async () => {
  expect(await read('domain=a.example&to=2030-06-16')).toMatchObject({
    clicks: 2,
    scans: 2,
    links: [{ code: 'flyer', domain: 'a.example', clicks: 2 }],
  });
  expect((await read('to=2030-06-16')).links.map(({ clicks }) => clicks)).toEqual([5, 2, 1]);
  const statuses = await Promise.all(
    ['', 'code=flyer'].map(async (query) => (await shrink.api('GET', `/api/v1/analytics?${query}`)).status),
  );
  expect([...statuses, (await ask('', team.keys.creator)).status]).toEqual([401, 401, 403]);
});

it('widens a period to the months by which old lists are kept', async () => {
  await shrink.shorten({ customAlias: 'older' });
  const now = shrink.clock.now();
  // The days of a month are merged once there are clicks on three days long after it.
  for (const date of ['2029-01-10', '2029-06-10', '2029-06-11', '2029-06-12']) {
    await shrink.clock.set(`${date}T12:00:00Z`);
    await click('/older', 'https://old.example/');
    await shrink.flush();
  }
  await shrink.clock.set(now + 6 * 60_000);
  await expect
    .poll(() => read('code=older&from=2029-01-11&to=2029-02-03'))
    .toMatchObject({
      from: '2029-01-01',
      to: '2029-02-03',
      widened: true,
      clicks: 1,
      referrers: [{ domain: 'old.example', clicks: 1 }],
    });
});

it.each([
  ['from=2010-01-01', 'from'],
  ['from=2030-02-01&to=2030-01-01', 'from'],
  ['to=2030-02-30', 'to'],
  ['code=menu&tag=a', 'tag'],
])('refuses %s', async (query, field) => {
  expect((await ask(query)).body).toMatchObject({ reason: 'invalid_input', field });
});

it('is a table too, in which a visitor’s text stays text', async () => {
  const { text } = await ask('code=menu&format=csv');
  for (const row of ['day,2030-06-15,5,2', 'source,Facebook,3,', "campaign,'=letter"])
    expect(text).toContain(row);
});

it('survives a backup and restore, once however often that is restored', async () => {
  await shrink.api('DELETE', '/api/v1/links/flyer', { token: ADMIN_TOKEN });
  const copy = await shrinkForTest(SETTINGS);
  await copy.clock.set(shrink.clock.now());
  const body = (await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text;
  for (let round = 0; round < 2; round++)
    expect(
      (await copy.api('POST', '/api/v1/import', { body, token: ADMIN_TOKEN })).body.data.skipped,
    ).toEqual([]);
  for (const scope of ['', 'code=menu', `workspace=${team.id}`, 'tag=spring', 'domain=main']) {
    for (const query of [`${scope}&from=2030-01-01&to=2030-06-16`, `${scope}&from=2030-06-15&to=2030-06-16`])
      expect(await read(query, ADMIN_TOKEN, copy), query).toEqual(await read(query));
  }
  const stats = async (on: Shrink) => (await on.api('GET', '/api/v1/stats/menu')).body.data;
  expect(await stats(copy)).toEqual(await stats(shrink));
});

it('brings an adopted link’s past into the workspace, and never forwards the marker of a scan', async () => {
  const other = await workspaceOn(shrink);
  await shrink.api('POST', `${other.path}/links`, { body: { code: 'menu' }, token: ADMIN_TOKEN });
  expect(await read('', other.keys.viewer)).toMatchObject({
    clicks: 5,
    links: [{ code: 'menu' }],
    sources: [{ source: 'Facebook' }, {}, {}],
  });
  expect((await click('/menu?_qr&b=2')).headers.location).toBe(`${E}/?a=1&b=2`);
});
