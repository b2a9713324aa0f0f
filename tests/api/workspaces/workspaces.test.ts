import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';
const DAY_MS = 86_400_000;
let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

const as = (token: string | undefined, method: string, route: string, body?: unknown, on = shrink) =>
  on.api(method, route.startsWith('/') ? route : `/api/v1/${route}`, { body, token });
const codesOf = (reply: { body: { data: { links: { code: string }[] } } }) =>
  reply.body.data.links.map(({ code }) => code);

describe('a workspace’s link', () => {
  it('has no token, and private statistics unless it says otherwise', async () => {
    const team = await workspaceOn(shrink);
    const link = await team.shorten();
    expect(link).toMatchObject({
      workspace: team.id,
      manageToken: null,
      deleteToken: null,
      privateStats: true,
    });
    expect(link.statsToken).toBeUndefined();
    const other = await workspaceOn(shrink);
    const statuses = await Promise.all(
      [undefined, team.keys.viewer, team.keys.creator, other.keys.owner].map(
        async (token) => (await as(token, 'GET', `stats/${link.code}`)).status,
      ),
    );
    expect(statuses).toEqual([401, 200, 403, 403]);
    expect(
      (await as(undefined, 'GET', `stats/${(await team.shorten({ private_stats: false })).code}`)).status,
    ).toBe(200);
  });

  it('keeps its code for the workspace when it is deleted or has expired', async () => {
    const own = await shrinkForTest();
    const [team, other] = [await workspaceOn(own), await workspaceOn(own)];
    await team.shorten({ customAlias: 'Kept' });
    await team.shorten({ customAlias: 'lapsed', ttl_seconds: 60, tags: ['old'] });
    await team.call('DELETE', 'links/Kept');
    const redis = await connectRedis();
    await redis.del(`${own.prefix}:l:{lapsed}`);
    redis.destroy();
    for (const [customAlias, status] of [
      ['kept', 409],
      ['kеpt', 409],
      ['kept/below', 403],
      ['lapsed', 409],
    ]) {
      expect((await other.call('POST', 'shorten', { url: E, customAlias })).status, String(customAlias)).toBe(
        status,
      );
    }
    expect(codesOf(await team.call('GET', 'links'))).toEqual([]);
    expect((await team.call('GET', 'tags')).body.data).toEqual([]);
    expect((await team.shorten({ customAlias: 'KEPT' })).code).toBe('KEPT');
  });
});

describe('a key', () => {
  it('stops when it is revoked or expires, and never passes for no key', async () => {
    const own = await shrinkForTest();
    const team = await workspaceOn(own);
    const body = { name: 'Intern', role: 'editor', expires_at: new Date(Date.now() + DAY_MS).toISOString() };
    const { key } = (await as(team.keys.owner, 'POST', `${team.path}/keys`, body, own)).body.data;
    const create = async (token: string) => (await as(token, 'POST', 'shorten', { url: E }, own)).status;
    expect([await create(key), await create(team.keys.creator)]).toEqual([201, 201]);
    await as(team.keys.owner, 'DELETE', `${team.path}/keys/${team.keyIds.creator}`, undefined, own);
    await own.clock.advance(DAY_MS);
    expect([await create(key), await create(team.keys.creator)]).toEqual([401, 401]);

    const listed = await as(team.keys.owner, 'GET', `${team.path}/keys`, undefined, own);
    expect(listed.text).not.toContain('shk_');
    expect(listed.body.data.map(({ name, lastUsedAt }) => [name, lastUsedAt !== null])).toEqual([
      ['First key', true],
      ['The viewer', false],
      ['The editor', false],
      ['The owner', true],
      ['Intern', true],
    ]);
  });

  it('leaves one owner when two revoke each other, and the admin issues another', async () => {
    const team = await workspaceOn(shrink);
    const [first] = (await as(team.firstKey, 'GET', `${team.path}/keys`)).body.data;
    await Promise.all([
      as(team.firstKey, 'DELETE', `${team.path}/keys/${team.keyIds.owner}`),
      as(team.keys.owner, 'DELETE', `${team.path}/keys/${first.id}`),
    ]);
    const owners = (await as(ADMIN_TOKEN, 'GET', `${team.path}/keys`)).body.data.filter(
      ({ role }) => role === 'owner',
    );
    expect(owners).toHaveLength(1);
    const last = owners[0].id === first.id ? team.firstKey : team.keys.owner;
    expect((await as(last, 'DELETE', `${team.path}/keys/${owners[0].id}`)).body.reason).toBe('last_owner');
    expect((await as(ADMIN_TOKEN, 'POST', `${team.path}/keys`, { name: 'New', role: 'owner' })).status).toBe(
      201,
    );
  });

  it('is refused as a destination', async () => {
    const { keys } = await workspaceOn(shrink);
    expect(
      (await as(undefined, 'POST', 'shorten', { url: `${E}/-/sign-in#${keys.owner}` })).body.message,
    ).toContain('secret');
  });

  it('has limits of its own only in a workspace that the admin trusts', async () => {
    const own = await shrinkForTest({ RATE_LIMITS: 'on' });
    const team = await workspaceOn(own, { token: null });
    for (let count = 0; count < 20; count++) await own.shorten();
    expect((await team.call('POST', 'shorten', { url: E })).status).toBe(429);
    expect((await as(team.keys.owner, 'PATCH', team.path, { trusted: true }, own)).status).toBe(403);
    await as(ADMIN_TOKEN, 'PATCH', team.path, { trusted: true }, own);
    expect((await team.call('POST', 'shorten', { url: E })).status).toBe(201);
  });

  it.each([
    ['members', 201],
    ['admin', 403],
  ])('under CREATE_ACCESS=%s gets %i', async (CREATE_ACCESS, status) => {
    const own = await shrinkForTest({ CREATE_ACCESS });
    expect((await (await workspaceOn(own)).call('POST', 'shorten', { url: E })).status).toBe(status);
    expect((await as(undefined, 'POST', 'shorten', { url: E }, own)).status).toBe(401);
    expect((await as(undefined, 'POST', 'workspaces', { name: 'Mine' }, own)).status).toBe(401);
  });

  it('creates on the domains that its workspace may use, and lists those', async () => {
    const team = await workspaceOn(shrink);
    await as(ADMIN_TOKEN, 'POST', 'domains', { origin: 'ours.example', workspaces: [team.id, 'another'] });
    await as(ADMIN_TOKEN, 'POST', 'domains', { origin: 'theirs.example' });
    expect((await team.call('GET', 'domains')).body.data).toMatchObject([
      { main: true },
      { host: 'ours.example', workspaces: [team.id] },
    ]);
    expect((await team.shorten({ domain: 'ours.example' })).domain).toBe('ours.example');
    expect((await team.call('POST', 'shorten', { url: E, domain: 'theirs.example' })).status).toBe(403);
  });
});

describe('adopting', () => {
  it('ends the link’s tokens, and brings its clicks and tags along', async () => {
    const team = await workspaceOn(shrink);
    const { code, manageToken, statsToken } = await shrink.shorten({ private_stats: true, tags: ['Print'] });
    await shrink.visit(`/${code}`);
    await expect.poll(async () => (await as(statsToken, 'GET', `stats/${code}`)).body.data.clicks).toBe(1);
    const newer = await team.shorten();
    const adopt = (manage_token?: string) =>
      as(team.keys.editor, 'POST', `${team.path}/links`, { code, manage_token });
    expect([(await adopt()).status, (await adopt('0'.repeat(48))).status]).toEqual([403, 401]);
    expect([(await adopt(manageToken)).status, (await adopt(manageToken)).status]).toEqual([200, 200]);
    for (const token of [manageToken, statsToken])
      expect((await as(token, 'GET', `stats/${code}`)).status).toBe(401);
    expect(codesOf(await team.call('GET', 'links?sort=clicks'))).toEqual([code, newer.code]);
    expect((await team.call('GET', 'tags')).body.data).toEqual([{ tag: 'Print', links: 1 }]);
  });

  it('leaves exactly one owner when several try at once', async () => {
    const teams = await Promise.all([1, 2, 3].map(() => workspaceOn(shrink)));
    const { code, manageToken } = await shrink.shorten();
    const replies = await Promise.all(
      teams.map((team) =>
        as(team.keys.editor, 'POST', `${team.path}/links`, { code, manage_token: manageToken }),
      ),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401]);
    const counts = await Promise.all(
      teams.map(async (team) => (await as(team.keys.viewer, 'GET', team.path)).body.data.links),
    );
    expect(counts).toEqual(replies.map(({ status }) => Number(status === 200)));
  });
});

it('lists, filters, changes in bulk and retags one workspace alone, and notes who did', async () => {
  const [team, other] = [await workspaceOn(shrink), await workspaceOn(shrink)];
  await team.shorten({ customAlias: 'l1', tags: ['Food'], title: 'Winter menu' });
  await team.shorten({ customAlias: 'l2', tags: ['food', 'print'], max_clicks: 1 });
  await team.shorten({ customAlias: 'l3' });
  await other.shorten({ customAlias: 'l4', tags: ['food'], title: 'Winter menu' });
  await as(undefined, 'GET', 'expand/l2');
  const list = async (query = '') => codesOf(await team.call('GET', `links?${query}`));
  expect(await list()).toEqual(['l3', 'l2', 'l1']);
  expect([
    await list('tag=FOOD'),
    await list('search=winter'),
    await list('search=l4'),
    await list('state=used_up'),
  ]).toEqual([['l2', 'l1'], ['l1'], [], ['l2']]);
  expect((await team.call('GET', `links?workspace=${other.id}`)).status).toBe(403);
  expect(codesOf(await as(ADMIN_TOKEN, 'GET', `links?workspace=${other.id}`))).toEqual(['l4']);

  const links = ['l3', 'l4', 'nothing'].map((code) => ({ code }));
  expect(
    (await team.call('POST', 'links/batch', { links, action: 'tag', tags: ['print'] })).body.data,
  ).toMatchObject([{ success: true }, { reason: 'forbidden' }, { reason: 'not_found' }]);
  expect((await team.call('PATCH', 'tags/food', { name: 'print' })).body.data).toEqual({
    tag: 'print',
    links: 2,
  });
  expect((await team.call('GET', 'tags')).body.data).toEqual([{ tag: 'print', links: 3 }]);
  expect((await other.call('GET', 'tags')).body.data).toEqual([{ tag: 'food', links: 1 }]);

  const csv = (await team.call('GET', 'export?format=csv')).text;
  expect([csv.includes('l3'), csv.includes('l4')]).toEqual([true, false]);
  expect((await as(team.keys.owner, 'DELETE', team.path)).body.reason).toBe('has_links');
  await team.call('POST', 'links/batch', {
    links: ['l1', 'l2', 'l3'].map((code) => ({ code })),
    action: 'delete',
  });
  expect((await team.call('GET', 'tags')).body.data).toEqual([]);

  const activity = (await as(team.keys.viewer, 'GET', `${team.path}/activity`)).body.data;
  expect(activity.slice(2, 5)).toMatchObject([
    { by: 'The editor', action: 'link.deleted' },
    { action: 'tag.renamed', detail: 'food → print' },
    { action: 'link.updated', code: 'l3', detail: 'tags' },
  ]);
  expect((await as(team.keys.owner, 'DELETE', team.path)).status).toBe(200);
  expect((await team.call('GET', 'links')).status).toBe(401);
});

it('survives a backup and restore, of which a key gets only its own links', async () => {
  const [own, copy] = [
    await shrinkForTest({ ORIGIN: 'https://s.example' }),
    await shrinkForTest({ ORIGIN: 'https://s.example' }),
  ];
  const team = await workspaceOn(own);
  await as(
    team.keys.owner,
    'PATCH',
    team.path,
    { zone: 'Asia/Kolkata', members: [{ email: 'Ann@example.com', role: 'editor' }] },
    own,
  );
  await Promise.all([
    team.shorten({ tags: ['a'] }),
    team.shorten({ customAlias: 'gone' }),
    own.shorten({ customAlias: 'stranger' }),
  ]);
  await team.call('DELETE', 'links/gone');
  expect((await team.call('GET', 'export')).text).not.toMatch(/stranger|"hash"|ann@/);

  const backup = (await as(ADMIN_TOKEN, 'GET', 'export', undefined, own)).text;
  expect(backup).not.toContain('shk_');
  expect((await as(ADMIN_TOKEN, 'POST', 'import', backup, copy)).body.data.skipped).toEqual([]);
  for (const route of [team.path, `${team.path}/keys`, `${team.path}/activity`, 'links', 'tags']) {
    expect((await as(team.keys.owner, 'GET', route, undefined, copy)).body, route).toEqual(
      (await as(team.keys.owner, 'GET', route, undefined, own)).body,
    );
  }
  expect((await as(undefined, 'POST', 'shorten', { url: E, customAlias: 'gone' }, copy)).status).toBe(409);
});
