import type { RequestListener } from 'node:http';
import { expect, test, vi } from 'vitest';
import { mockServer } from '../../support/clients/cli';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

type Team = Awaited<ReturnType<typeof workspaceOn>>;

const answering =
  (status: number, headers = {}): RequestListener =>
  (_, response) =>
    response.writeHead(status, { 'content-type': 'text/html', ...headers }).end('<title>A page</title>');

/** Each listener is a host of its own, which the server may reach. */
async function startSites(listeners: RequestListener[]) {
  const sites = await Promise.all(listeners.map(mockServer));
  const hosts = sites.map(({ origin }) => new URL(origin).host).join();
  const shrink = await shrinkForTest({
    ALLOW_PRIVATE_TARGETS: 'true',
    CHECK_ALLOW_HOSTS: hosts,
    WEBHOOK_ALLOW_HOSTS: hosts,
  });
  return { sites, shrink, team: await workspaceOn(shrink) };
}

function finished(shrink: Shrink, id: string) {
  return vi.waitUntil(async () => {
    const { data } = (await shrink.api('GET', `/api/v1/checks/${id}`, { token: ADMIN_TOKEN })).body;
    return data.finishedAt && data;
  }, 40_000);
}

async function check(shrink: Shrink, team: Team, more = {}) {
  return finished(shrink, (await team.call('POST', 'checks', { filter: {}, ...more })).body.data.id);
}

const read = async (team: Team, route: string) => (await team.call('GET', route)).body.data;

test('tells sure answers from the rest, fills titles, and uses the new address', async () => {
  const hidden = await mockServer(answering(200));
  let tries = 0;
  const redirecting =
    (status: number, to: string): RequestListener =>
    (request, response) =>
      (request.url === '/page' ? answering(status, { location: to }) : answering(200))(request, response);
  const cases: [RequestListener, string, string | null][] = [
    [answering(200), 'ok', null],
    [redirecting(301, '/new'), 'moved', null],
    [redirecting(302, '/new'), 'ok', null],
    [redirecting(301, '/'), 'unknown', 'home_page'],
    [redirecting(301, hidden.origin), 'unknown', 'private_address'],
    [redirecting(302, '/page'), 'broken', 'loop'],
    [answering(302, { location: '/page', 'set-cookie': 'a=b' }), 'unknown', 'loop'],
    [answering(410), 'broken', 'not_found'],
    [(...call) => answering(++tries === 1 ? 404 : 200)(...call), 'ok', null],
    [answering(403), 'unknown', 'refused'],
    [answering(429, { 'retry-after': '3600' }), 'unknown', 'rate_limited'],
    [answering(503), 'unknown', 'server_error'],
  ];
  const { sites, shrink, team } = await startSites(cases.map(([listener]) => listener));
  for (const [index, { origin }] of sites.entries())
    await team.shorten({ url: `${origin}/page#top`, customAlias: `site-${index}` });
  await team.shorten({ url: `${sites[0]!.origin}/page`, customAlias: 'twin', title: 'Mine' });
  await team.shorten({ url: `${sites[0]!.origin}/once`, max_clicks: 1 });
  expect(sites.flatMap(({ requests }) => requests)).toEqual([]);

  expect(await check(shrink, team, { fill_titles: true })).toMatchObject({
    total: 14,
    done: 14,
    ok: 4,
    moved: 1,
    broken: 2,
    unknown: 6,
    skipped: 1,
    notice: null,
  });
  const links = await Promise.all(cases.map((_, index) => read(team, `links/site-${index}`)));
  expect(links.map(({ health }) => [health.state, health.reason])).toEqual(
    cases.map(([, ...health]) => health),
  );
  expect([links[0].title, links[7].title, (await read(team, 'links/twin')).title]).toEqual([
    'A page',
    null,
    'Mine',
  ]);
  expect([sites[0]!.requests, sites[10]!.requests, hidden.requests]).toEqual([['/page'], ['/page'], []]);
  expect((await read(team, 'links?health=broken')).total).toBe(2);
  expect((await shrink.api('GET', '/api/v1/peek/site-7')).text).not.toContain('broken');

  expect((await team.call('POST', 'changes', { filter: {}, use_moved: true })).body.data.changed).toBe(1);
  expect(await read(team, 'links/site-1')).toMatchObject({
    originalUrl: `${sites[1]!.origin}/new#top`,
    health: null,
  });
});

test('asks a host one thing at a time, a second apart, and later still if it says so', async () => {
  const times: number[] = [];
  const { sites, shrink, team } = await startSites([
    (...call) =>
      answering(times.push(performance.now()) === 1 ? 429 : 200, {
        'retry-after': times.length === 1 ? '2' : '0',
      })(...call),
  ]);
  for (const path of ['a', 'b']) await team.shorten({ url: `${sites[0]!.origin}/${path}` });
  expect(await check(shrink, team)).toMatchObject({ ok: 2 });
  expect([times.length, times[1]! - times[0]! >= 2000, times[2]! - times[1]! >= 1000]).toEqual([
    3,
    true,
    true,
  ]);
});

test('checks each week, and tells a webhook once that a link is broken', async () => {
  const { sites, shrink, team } = await startSites([answering(404), answering(200)]);
  const asOwner = (method: string, path: string, body: unknown) =>
    shrink.api(method, path, { body, token: team.keys.owner });
  await asOwner('POST', '/api/v1/webhooks', { url: sites[1]!.origin, events: ['link.broken'] });
  await team.shorten({ url: sites[0]!.origin, customAlias: 'gone' });
  expect((await asOwner('PATCH', team.path, { check_links: true })).body.data.checkLinks).toBe(true);
  const runs = async () => (await read(team, 'checks')).filter(({ finishedAt }) => finishedAt).length;
  await expect.poll(runs).toBe(1);
  const { since } = (await read(team, 'links/gone')).health;
  await shrink.clock.advance(7 * 86_400_000);
  await expect.poll(runs).toBe(2);
  expect([(await read(team, 'links/gone')).health.since, sites[1]!.requests.length]).toEqual([since, 1]);
});

test('marks nothing broken when no host answers, and checks nothing for strangers', async () => {
  const { sites, shrink, team } = await startSites(Array(5).fill((request) => request.socket.destroy()));
  for (const { origin } of sites) await team.shorten({ url: origin });
  await check(shrink, team);
  await shrink.clock.advance(8 * 86_400_000);
  expect(await check(shrink, team)).toMatchObject({
    broken: 0,
    unknown: 5,
    notice: expect.stringContaining('own network'),
  });

  const strangers = await workspaceOn(shrink, { token: null });
  const { code } = await strangers.shorten({ url: `${sites[0]!.origin}/stranger` });
  expect((await strangers.call('POST', 'checks', { filter: {} })).status).toBe(403);
  expect(
    (await shrink.api('PATCH', strangers.path, { body: { check_links: true }, token: strangers.keys.owner }))
      .status,
  ).toBe(403);
  const { id } = (
    await shrink.api('POST', '/api/v1/checks', { body: { links: [{ code }] }, token: ADMIN_TOKEN })
  ).body.data;
  expect([(await finished(shrink, id)).skipped, sites[0]!.requests.includes('/stranger')]).toEqual([
    1,
    false,
  ]);
});

test('another process finishes a check whose own was killed', async () => {
  const { sites, shrink, team } = await startSites([answering(200)]);
  for (const path of ['a', 'b', 'c', 'd']) await team.shorten({ url: `${sites[0]!.origin}/${path}` });
  const { id } = (await team.call('POST', 'checks', { filter: {} })).body.data;
  await expect.poll(async () => (await read(team, `checks/${id}`)).done).toBeGreaterThan(0);
  await shrink.kill();
  expect(await finished(await shrinkForTest(shrink.env), id)).toMatchObject({ done: 4, ok: 4 });
  expect(sites[0]!.requests.filter((path) => path === '/d')).toEqual(['/d']);
});
