import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const MENU = 'https://example.com/menu?utm_source=poster&utm_campaign=spring';
const OFFER = 'https://example.com/offer?utm_source=hidden';
let shrink: Shrink;
let team: Awaited<ReturnType<typeof workspaceOn>>;
let ofTag: string;

const ask = (query: string, token?: string, on = shrink) =>
  on.api('GET', `/api/v1/analytics?${query}`, { token });
const addKey = (body: object) =>
  shrink.api('POST', `${team.path}/keys`, {
    token: team.keys.owner,
    body: { name: 'Client', role: 'reporter', ...body },
  });

beforeAll(async () => {
  shrink = await startShrink();
  await shrink.clock.set('2030-06-15T12:00:00Z');
  team = await workspaceOn(shrink, { zone: 'America/New_York' });
  await team.shorten({ url: MENU, customAlias: 'menu', title: '=Menu', tags: ['Spring'] });
  await team.shorten({ url: OFFER, customAlias: 'offer', title: 'Offer', tags: ['spring'] });
  await team.shorten({ customAlias: 'other', title: 'Other', private_stats: false });
  for (const code of ['menu', 'menu', 'menu', 'offer', 'offer', 'other']) await shrink.visit(`/${code}`);
  await team.call('PATCH', 'links/offer', { password: 'open sesame' });
  await vi.waitUntil(async () => (await ask('', team.keys.viewer)).body.data.clicks === 6, 15_000);
  ofTag = (await addKey({ tag: 'spring' })).body.data.key;
});
afterAll(() => shrink.stop());

it('names the top links, and adds them up by the campaigns in their destinations', async () => {
  expect((await ask('tag=spring', team.keys.viewer)).body.data).toMatchObject({
    links: [
      { code: 'menu', title: '=Menu', originalUrl: MENU, clicks: 3 },
      { code: 'offer', title: 'Offer', originalUrl: OFFER, clicks: 2 },
    ],
    linkCampaigns: [
      { source: 'poster', medium: null, campaign: 'spring', clicks: 3 },
      { source: 'hidden', medium: null, campaign: null, clicks: 2 },
    ],
    campaigns: [],
  });
});

it('keeps a protected destination and its campaign from a reporter, and a title from a visitor', async () => {
  const { text, body } = await ask('tag=spring', ofTag);
  expect(body.data.links).toMatchObject([{ originalUrl: MENU }, { title: 'Offer', originalUrl: null }]);
  expect(text).not.toContain('hidden');
  expect((await ask('code=other')).body.data.links).toMatchObject([
    { title: null, originalUrl: 'https://example.com/' },
  ]);
});

it('has them in the CSV, whose hours are those of the zone that it names', async () => {
  const { text } = await ask('tag=spring&period=today&format=csv', ofTag);
  expect(text.split(/\r?\n/)).toEqual(
    expect.arrayContaining([
      'zone,America/New_York,,',
      'hour,2030-06-15T08:00:00-04:00,5,2',
      'link,menu,3,',
      "link_title,'=Menu,,",
      `link_destination,${MENU},,`,
      'link_campaign,poster /  / spring,3,',
    ]),
  );
});

it.each([
  ['tag=SPRING', 200],
  ['code=menu', 200],
  ['', 403],
  ['tag=autumn', 403],
  ['domain=main', 403],
  ['code=other', 403],
  ['code=nothing', 403],
  ['tag=spring&workspace=all', 403],
])('answers a tag’s reporter who asks for “%s” with %i', async (query, status) => {
  expect((await ask(query, ofTag)).status).toBe(status);
});

it('refuses a tag for another role, and a reporter as a member', async () => {
  expect((await addKey({ role: 'viewer', tag: 'spring' })).body).toMatchObject({
    reason: 'invalid_input',
    field: 'tag',
  });
  const body = { members: [{ group: 'staff', role: 'reporter' }] };
  expect((await shrink.api('PATCH', team.path, { token: team.keys.owner, body })).status).toBe(400);
});

it('keeps a reporter to its tag through a backup', async () => {
  const copy = await shrinkForTest();
  const body = (await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text;
  await copy.api('POST', '/api/v1/import', { body, token: ADMIN_TOKEN });
  expect([(await ask('tag=spring', ofTag, copy)).status, (await ask('', ofTag, copy)).status]).toEqual([
    200, 403,
  ]);
});

it('follows a renamed tag, but not into another one', async () => {
  await team.shorten({ tags: ['internal'] });
  await team.call('PATCH', 'tags/spring', { name: 'easter' });
  expect((await ask('tag=easter', ofTag)).body.data.clicks).toBe(5);
  await team.call('PATCH', 'tags/easter', { name: 'internal' });
  expect((await ask('tag=internal', ofTag)).status).toBe(403);
});
