import Kutt from 'kutt';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { send } from '../../support/clients/http';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const target = 'https://example.com/';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
  // Before any client is made: by default it calls Kutt's public server.
  Kutt.set('api', `${shrink.origin}/api/v2`);
});
afterAll(() => shrink.stop());

const refused = (status: number) => ({ cause: { status, data: { error: expect.any(String) } } });

async function newTeam() {
  const team = await workspaceOn(shrink);
  const client = new Kutt().set('key', team.keys.editor);
  const get = (path: string) =>
    send(shrink.origin, `/api/${path}`, { headers: { 'x-api-key': team.keys.editor } });
  return { team, client, links: client.links(), get };
}

test('takes a link through its life', async () => {
  const { links, team } = await newTeam();
  const made = await links.create({
    target,
    customurl: 'menu',
    description: 'Menu',
    password: 'sesame',
    expire_in: '2 days',
  });
  expect(made).toEqual({
    id: expect.stringMatching(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/),
    address: 'menu',
    target,
    link: `${shrink.origin}/menu`,
    domain: null,
    description: 'Menu',
    banned: false,
    password: true,
    expire_in: new Date(made.created_at.getTime() + 2 * 86_400_000).toISOString(),
    visit_count: 0,
    created_at: expect.any(Date),
    updated_at: made.created_at,
  });
  const edited = await links.update(made.id, { address: 'menu', target: `${target}new`, expire_in: '2y' });
  expect(edited).toMatchObject({ id: made.id, target: `${target}new`, description: 'Menu', password: true });
  await expect(links.update(made.id, { address: 'other', target })).rejects.toMatchObject(refused(400));
  // This client asks for statistics with DELETE, which Kutt does not answer either.
  await expect(links.stats(made.id)).rejects.toMatchObject(refused(405));
  expect((await links.list()).data).toEqual([edited]);

  expect(await links.remove(made.id)).toMatch(/deleted/);
  await team.shorten({ customAlias: 'menu' });
  for (const id of [made.id, 'menu']) await expect(links.remove(id)).rejects.toMatchObject(refused(404));
});

test('pages, searches and reuses, under both prefixes', async () => {
  const { links, get } = await newTeam();
  for (const customurl of ['pear', 'apple', 'kale'])
    await links.create({ target: target + customurl, customurl });
  expect(await links.list({ skip: 1, limit: 1 })).toMatchObject({
    total: 3,
    limit: 1,
    skip: 1,
    data: [{ address: 'apple' }],
  });
  expect((await get('links/?search=pea&limit=99')).body).toMatchObject({
    total: 1,
    limit: 50,
    data: [{ address: 'pear' }],
  });
  expect((await links.create({ target: `${target}kale`, reuse: true })).address).toBe('kale');
  expect(await links.create({ target: `${target}kale`, reuse: true, password: 'sesame' })).toMatchObject({
    password: true,
  });
  for (const fields of [{ customurl: 'kale' }, { expire_in: 'soon' }, { expire_in: '5s' }, { target: '' }])
    await expect(links.create({ target, ...fields })).rejects.toMatchObject(refused(400));
});

test('tells links of one millisecond apart, and sums a link’s periods', async () => {
  const { links, get, team } = await newTeam();
  const rows = ['one', 'two'].map((code) => `${code},${target}${code},2024-01-01T00:00:00Z`);
  await team.call('POST', 'import', ['code,url,created_at', ...rows].join('\n'));
  await shrink.visit('/one', { headers: { referer: 'https://news.example/' } });
  const { data } = await links.list();
  expect(new Set(data.map((link) => link.created_at.getTime())).size).toBe(1);
  const statsOf = async (code: string) =>
    (await get(`v2/links/${data.find(({ address }) => address === code)!.id}/stats`)).body;
  await expect.poll(async () => (await statsOf('one')).lastDay.total, { timeout: 10_000 }).toBe(1);
  const stats = await statsOf('one');
  expect(stats).toMatchObject({ address: 'one', visit_count: 1 });
  for (const [period, length] of Object.entries({ lastDay: 24, lastWeek: 7, lastMonth: 30, lastYear: 12 })) {
    expect(stats[period]).toMatchObject({
      total: 1,
      stats: { referrer: [{ name: 'news[dot]example', value: 1 }], browser: [] },
    });
    expect(stats[period].views).toHaveLength(length);
  }
  expect(await statsOf('two')).toMatchObject({ address: 'two', visit_count: 0 });
});

test('the browser extension checks its key, and reads the domains', async () => {
  const { client, links, team } = await newTeam();
  for (const body of [{ origin: 'a.example', workspaces: [team.id] }, { origin: 'b.example' }])
    await shrink.api('POST', '/api/v1/domains', { token: ADMIN_TOKEN, body });
  expect((await client.users().info()).domains).toMatchObject([{ address: 'a.example', banned: false }]);
  const link = await links.create({ target, domain: 'a.example' });
  expect(link.link).toMatch(/^https:\/\/a\.example\//);
  await links.remove(link.id);
  await expect(links.create({ target, domain: 'b.example' })).rejects.toMatchObject(refused(403));
  await expect(client.domains().create({ address: 'c.example' })).rejects.toMatchObject(refused(403));
  await expect(new Kutt().set('key', 'wrong').users().info()).rejects.toMatchObject(refused(401));
  expect(await new Kutt().health().check()).toBe(true);

  const body = new URLSearchParams({ apikey: team.keys.creator, target, reuse: 'false' });
  expect((await fetch(`${shrink.origin}/api/links`, { method: 'POST', body })).status).toBe(201);
});
