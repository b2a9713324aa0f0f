// Ways in which a caller might get more than its role gives, or keep what it has lost.
import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { hashToken } from '$lib/server/platform/secrets/tokens';
import { browserOn } from '../../support/clients/browser';
import { eventsForTest } from '../../support/clients/events';
import { workspaceOn } from '../../support/clients/workspaces';
import { startDestination } from '../../support/destination';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com/';

let shrink: Shrink;
let provider: Awaited<ReturnType<typeof startDestination>>;
beforeAll(async () => {
  provider = await startDestination();
  shrink = await startShrink({ OIDC_ISSUER: provider.origin, OIDC_CLIENT_ID: 'shrink' });
});
afterAll(() => Promise.all([shrink.stop(), provider.stop()]));

const call = (token: string | undefined, method: string, route: string, body?: unknown, server = shrink) =>
  server.api(method, route.startsWith('/') ? route : `/api/v1/${route}`, { body, token });
const create = (customAlias: string, token?: string, more = {}) =>
  call(token, 'POST', 'shorten', { url: E, customAlias, ...more });

describe('taking a link out of a workspace', () => {
  it('needs its owner, and both activities say who did it', async () => {
    const [team, own] = [await workspaceOn(shrink), await workspaceOn(shrink, { token: null })];
    const { code } = await team.shorten();
    const move = (manage_token: string) =>
      call(own.keys.editor, 'POST', `${own.path}/links`, { code, manage_token });
    expect((await move(team.keys.editor)).body).toMatchObject({ reason: 'forbidden', field: 'manage_token' });
    expect((await move(team.keys.owner)).body.data.workspace).toBe(own.id);
    const latest = async ({ path }: typeof team) =>
      (await call(ADMIN_TOKEN, 'GET', `${path}/activity`)).body.data[0];
    expect(await latest(team)).toMatchObject({ action: 'link.moved', by: 'The owner' });
    expect(await latest(own)).toMatchObject({ action: 'link.adopted', by: 'The editor' });
  });

  it('needs the right to its domain, and a key counts only its own links there', async () => {
    const [team, other] = [await workspaceOn(shrink), await workspaceOn(shrink)];
    await call(ADMIN_TOKEN, 'POST', 'domains', { origin: 'a.example', workspaces: [team.id] });
    await create('admins', ADMIN_TOKEN, { domain: 'a.example' });
    await Promise.all([team.shorten(), team.shorten(), shrink.shorten()]);
    const { code } = await team.shorten({ domain: 'a.example' });
    const counts = async (token: string) =>
      (await call(token, 'GET', 'domains')).body.data.map(({ links }) => links);
    expect([await counts(team.keys.viewer), await counts(other.keys.viewer)]).toEqual([[2, 1], [0]]);
    expect((await counts(ADMIN_TOKEN))[1]).toBe(2);

    const body = { code, domain: 'a.example', manage_token: team.keys.owner };
    const move = () => call(other.keys.owner, 'POST', `${other.path}/links`, body);
    expect((await move()).body).toMatchObject({ reason: 'forbidden', field: 'domain' });
    await call(ADMIN_TOKEN, 'PATCH', 'domains/a.example', { workspaces: [team.id, other.id] });
    expect((await move()).status).toBe(200);
  });
});

describe('signing out', () => {
  it('takes from the admin’s browser the workspace that it made, but not a key that was typed', async () => {
    const browser = browserOn(shrink);
    await browser.submit('/-/admin?/signIn', { token: ADMIN_TOKEN });
    const form = { name: 'Made as admin', form_key: randomUUID() };
    expect((await browser.submit('/-/sign-in?/create', form)).text).toMatch(/shk_\w{36}/);
    await browser.submit('/-/sign-in?/key', {
      key: (await workspaceOn(shrink, { name: 'Typed in' })).firstKey,
    });
    expect((await browser.visit('/-/sign-in')).text).toMatch(/Made as admin[^]*Typed in/);

    await browser.submit('/-/admin?/signOut');
    const { text } = await browser.visit('/-/sign-in');
    expect([text.includes('Made as admin'), text.includes('Typed in')]).toEqual([false, true]);
    const again = await browser.submit('/-/sign-in?/create', form);
    expect([again.status, /shk_\w{36}/.test(again.text)]).toEqual([401, false]);
  });

  it.each([
    ['the admin', '/-/admin?/signIn', '/-/admin?/signOut'],
    ['a member', '/-/sign-in?/key', '/-/sign-in?/signOut'],
    ['a member who leaves', '/-/sign-in?/key', '/-/sign-in?/leave'],
  ])('ends the live streams of %s', async (_, signIn, signOut) => {
    const team = await workspaceOn(shrink);
    const { code } = await team.shorten();
    const browser = browserOn(shrink);
    await browser.submit(signIn, { token: ADMIN_TOKEN, key: team.keys.viewer });
    const stream = await eventsForTest(shrink.origin, `/-/stats/${code}/figures/live`, {
      cookie: browser.cookie(),
    });
    await expect.poll(() => stream.last()?.code).toBe(code);
    await browser.submit(signOut, { id: team.id });
    expect(await stream.closed).toBe(true);
    expect(stream.events.at(-1)).toMatchObject({ name: 'end', data: { reason: 'wrong_token' } });
  });
});

it('gives a password’s hash to owners alone, and restores a link without it as disabled', async () => {
  const team = await workspaceOn(shrink);
  const [{ code }, open] = [await team.shorten({ password: 'sesame' }), await team.shorten()];
  const exported = async (token: string) => (await call(token, 'GET', `export?workspace=${team.id}`)).text;
  const tokens = [team.keys.viewer, team.keys.editor, team.keys.owner, ADMIN_TOKEN];
  const files = await Promise.all(tokens.map(exported));
  expect(files.map((file) => file.includes('scrypt'))).toEqual([false, false, true, true]);

  const other = await shrinkForTest();
  const admin = (method: string, route: string, body?: unknown) =>
    call(ADMIN_TOKEN, method, route, body, other);
  expect((await admin('POST', 'import', files[0])).body.data).toMatchObject({
    imported: 2,
    notes: [expect.stringContaining('Give it a new one and enable it.')],
  });
  expect([(await other.visit(`/${code}`)).status, (await other.visit(`/${open.code}`)).status]).toEqual([
    410, 302,
  ]);
  await admin('PATCH', `links/${code}`, { enabled: true });
  expect((await call(undefined, 'POST', `verify/${code}`, { password: 'withheld' }, other)).status).toBe(401);
});

describe('a repeat', () => {
  it('of a call is refused once its key is revoked', async () => {
    const team = await workspaceOn(shrink);
    const headers = { 'idempotency-key': randomUUID() };
    const send = (url: string) =>
      shrink.api('POST', '/api/v1/shorten', { body: { url }, headers, token: team.keys.creator });
    expect((await send(E)).status).toBe(201);
    await call(ADMIN_TOKEN, 'DELETE', `${team.path}/keys/${team.keyIds.creator}`);
    expect([(await send(E)).status, (await send(`${E}other`)).status]).toEqual([401, 401]);
  });

  it('of a form shows a new key only to a browser that is still the owner’s', async () => {
    const team = await workspaceOn(shrink);
    const browser = browserOn(shrink);
    await browser.submit('/-/sign-in?/key', { key: team.keys.owner });
    const form = { workspace_id: team.id, key_name: 'New', role: 'owner', form_key: randomUUID() };
    const keyShownTo = async (sender = browser) => {
      const { text } = await sender.submit('/-/workspace?/createKey', form, { accept: 'application/json' });
      return /shk_\w+/.exec(text)?.[0];
    };
    const key = await keyShownTo();
    expect([key, await keyShownTo(), await keyShownTo(browserOn(shrink))]).toEqual([
      expect.any(String),
      key,
      undefined,
    ]);
    await call(ADMIN_TOKEN, 'DELETE', `${team.path}/keys/${team.keyIds.owner}`);
    expect(await keyShownTo()).toBeUndefined();
  });

  it('of a gate’s form needs the password that the link has now', async () => {
    const { code, manageToken } = await shrink.shorten({ password: 'sesame' });
    const form = { password: 'sesame', form_key: randomUUID() };
    const proceed = async () => (await browserOn(shrink).submit(`/preview/${code}`, form)).status;
    expect(await proceed()).toBe(303);
    await call(manageToken, 'PATCH', `links/${code}`, { password: 'barley' });
    expect(await proceed()).toBe(401);
  });
});

describe('codes under a link', () => {
  it('are fixed by a lock at every depth', async () => {
    const below = await shrink.shorten({ customAlias: 'a/b' });
    await shrink.shorten({ customAlias: 'a', forward_path: true, locked: true });
    for (const token of [below.manageToken, ADMIN_TOKEN])
      expect((await create('a/b/c', token)).body.reason).toBe('locked');
    const forwards = await call(below.manageToken, 'PATCH', 'links/a%2Fb', { forward_path: true });
    expect(forwards.body).toMatchObject({ reason: 'locked', field: 'forward_path' });
  });

  it('keep their start from a stranger if they are the admin’s or a trusted workspace’s', async () => {
    const [team, anonymous] = [await workspaceOn(shrink), await workspaceOn(shrink, { token: null })];
    await team.shorten({ customAlias: 'menu/lunch/today' });
    await create('Docs/start', ADMIN_TOKEN);
    await call(ADMIN_TOKEN, 'POST', 'import', `code,url\nold/page,${E}`);
    await anonymous.shorten({ customAlias: 'free/one' });
    await create('open/one');
    const statuses = (aliases: string[], token?: string) =>
      Promise.all(aliases.map(async (alias) => (await create(alias, token)).status));
    expect(await statuses(['menu', 'MENU', 'menu/lunch', 'docs', 'old'])).toEqual([409, 409, 409, 409, 409]);
    expect(await statuses(['men', 'menus', 'free', 'open'])).toEqual([201, 201, 201, 201]);
    const imported = await call(anonymous.keys.editor, 'POST', 'import', `code,url\nmenu,${E}`);
    expect(imported.body.data.skipped).toMatchObject([{ reason: 'alias_taken' }]);
    expect(await statuses(['menu'], team.keys.creator)).toEqual([201]);

    await call(ADMIN_TOKEN, 'DELETE', 'links/old%2Fpage');
    const { manageToken } = await shrink.shorten({ customAlias: 'old' });
    await create('old/again', ADMIN_TOKEN);
    expect((await call(manageToken, 'PATCH', 'links/old', { forward_path: true })).status).toBe(403);
  });

  it('are also found if an earlier release stored them', async () => {
    const earlier = await shrinkForTest();
    await (await workspaceOn(earlier)).shorten({ customAlias: 'menu/lunch' });
    await earlier.kill();
    const redis = await connectRedis();
    onTestFinished(() => redis.destroy());
    expect(await redis.del(`${earlier.prefix}:nested`)).toBe(1);
    const later = await shrinkForTest(earlier.env);
    await expect.poll(() => redis.zCard(`${earlier.prefix}:nested`)).toBe(2);
    expect((await call(undefined, 'POST', 'shorten', { url: E, customAlias: 'menu' }, later)).status).toBe(
      409,
    );
  });
});

it('leaves out the clicks of an untrusted import, and restores every count that is stored', async () => {
  const [server, other] = [await shrinkForTest(), await shrinkForTest()];
  const team = await workspaceOn(server, { token: null });
  const file = `code,url,clicks\nsome,${E},12\nmany,${E},9000000000000000`;
  const send = async () => (await call(team.keys.editor, 'POST', 'import', file, server)).body.data;
  expect(await send()).toMatchObject({
    imported: 2,
    clicks: 0,
    notes: expect.arrayContaining([
      expect.stringMatching(/^Line 2: The clicks were left out/),
      'Line 3: A count of more than 10,000,000,000 clicks was left out.',
    ]),
  });
  await call(ADMIN_TOKEN, 'PATCH', team.path, { trusted: true }, server);
  expect(await send()).toMatchObject({ unchanged: 2, clicks: 12 });

  // An earlier release took such a count.
  const redis = await connectRedis();
  onTestFinished(() => redis.destroy());
  await redis.hSet(`${server.prefix}:n:{many}`, 'c', '9000000000000000');
  const { text } = await call(ADMIN_TOKEN, 'GET', 'export', undefined, server);
  expect((await call(ADMIN_TOKEN, 'POST', 'import', text, other)).body.data).toMatchObject({
    imported: 2,
    skipped: [],
  });
  expect((await call(ADMIN_TOKEN, 'GET', 'links/many', undefined, other)).body.data.clicks).toBe(9e15);
});

describe('the members of a workspace', () => {
  const ann = { email: 'ann@example.com', role: 'owner' };
  const bob = { email: 'bob@example.com', role: 'owner' };

  it('keep an owner', async () => {
    const { id } = (await call(ADMIN_TOKEN, 'POST', 'workspaces', { name: 'Keyless' })).body.data;
    const [firstKey] = (await call(ADMIN_TOKEN, 'GET', `workspaces/${id}/keys`)).body.data;
    await call(ADMIN_TOKEN, 'DELETE', `workspaces/${id}/keys/${firstKey.id}`);
    await call(ADMIN_TOKEN, 'PATCH', `workspaces/${id}`, { members: [ann] });
    const redis = await connectRedis();
    onTestFinished(() => redis.destroy());
    const person = { id: 'annannannann', name: 'Ann', email: ann.email, groups: [] };
    const session = { person, issuer: provider.origin, endsAt: Date.now() + 3_600_000 };
    await redis.set(`${shrink.prefix}:session:${hashToken('ann')}`, JSON.stringify(session));
    const browser = browserOn(shrink, new Map([['shrink_person', 'ann']]));
    const set = (action: string, member: string, role = '') =>
      browser.submit(`/-/workspace?/${action}&workspace=${id}`, { workspace_id: id, member, role });

    expect([
      (await set('setMember', ann.email, 'viewer')).status,
      (await set('removeMember', ann.email)).status,
    ]).toEqual([409, 409]);
    expect((await set('setMember', bob.email, 'owner')).status).toBe(200);
    expect((await set('setMember', ann.email, 'viewer')).status).toBe(200);
  });

  it('can be removed, but not added, after it has lost its trust', async () => {
    const team = await workspaceOn(shrink);
    await call(ADMIN_TOKEN, 'PATCH', team.path, { members: [ann, bob] });
    await call(ADMIN_TOKEN, 'PATCH', team.path, { trusted: false });
    const set = async (members: object[]) =>
      (await call(team.keys.owner, 'PATCH', team.path, { members })).status;
    expect([await set([bob]), await set([ann, bob])]).toEqual([200, 403]);
  });
});
