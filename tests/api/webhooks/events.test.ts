import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { DOCUMENT } from '../../support/clients/contract';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { startReceiver, verify, type Receiver } from '../../support/receiver';
import { formOf } from '../../support/redis/outage';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';
import { addWebhook, eventsIn } from './hooks';

const ajv = addFormats(new Ajv2020({ allowUnionTypes: true, keywords: ['components'] }));
const checks: Record<string, ReturnType<typeof ajv.compile>> = {};

let receiver: Receiver;
let shrink: Shrink;
const asAdmin = (method: string, route: string, body?: unknown) =>
  shrink.api(method, `/api/v1/${route}`, { body, token: ADMIN_TOKEN });

beforeAll(async () => {
  receiver = await startReceiver();
  shrink = await startShrink({ ...receiver.allowed, ENCRYPTION_KEY: 'k'.repeat(32) });
});
afterAll(() => Promise.all([shrink.stop(), receiver.stop()]));

afterEach(async () => {
  for (const { id } of (await asAdmin('GET', 'webhooks')).body.data)
    await asAdmin('DELETE', `webhooks/${id}`);
  for (const { type, text } of [...new Set(receiver.requests)].flatMap(receiver.at)) {
    const { schema } = DOCUMENT.webhooks[type]!.post.requestBody!.content['application/json']!;
    const check = (checks[type] ??= ajv.compile({ ...schema, components: DOCUMENT.components }));
    expect(check(JSON.parse(text)) || check.errors, text).toBe(true);
  }
});

it('reports a link’s life, signed, with the owner’s view and no secret', async () => {
  const hook = await addWebhook(shrink, receiver);
  const link = await shrink.shorten({ customAlias: 'life/🎸', password: 'open sesame', private_stats: true });
  const [path, token] = [`/api/v1/links/${encodeURIComponent(link.code)}`, link.manageToken];
  await hook.arrived(1);
  const edited = await shrink.api('PATCH', path, {
    token,
    body: { title: 'Größe' },
    headers: { host: 'odd.example' },
  });
  await hook.arrived(2);
  await shrink.api('DELETE', path, { token });
  const messages = await hook.arrived(3);

  expect(messages.map(({ type }) => type)).toEqual(['link.created', 'link.updated', 'link.deleted']);
  expect(link).toMatchObject(messages[0]!.data);
  expect(messages[1]!.data).toMatchObject({ title: edited.body.data.title, shortUrl: link.shortUrl });
  expect(new Set(messages.map(({ id }) => id)).size).toBe(3);
  for (const message of messages) {
    expect(verify(hook.secret, message)).toMatchObject({ data: { code: link.code } });
    expect(message.text).not.toMatch(new RegExp(`${token}|${link.statsToken}|sesame|scrypt`));
  }
  expect(() => verify(`whsec_${btoa('another')}`, messages[0]!)).toThrow();
});

it('reports every way in, and a workspace gets events of its own links only', async () => {
  const [team, other] = [await workspaceOn(shrink), await workspaceOn(shrink)];
  const hook = await addWebhook(shrink, receiver, { token: team.keys.owner });
  const others = await addWebhook(shrink, receiver, { token: other.keys.owner });
  const servers = await addWebhook(shrink, receiver, { events: ['link.created'] });
  const url = 'https://example.com/';

  await shrink.visit('/', formOf({ url, customAlias: 'by-form' }));
  await team.shorten({ customAlias: 'one', tags: ['a'] });
  const yourls = { signature: team.keys.editor, action: 'shorturl', url: `${url}two`, keyword: 'two' };
  await shrink.visit('/yourls-api.php', formOf(yourls));
  await team.call('POST', 'links/batch', { links: [{ code: 'two' }], action: 'disable' });
  await team.call('PATCH', 'tags/a', { name: 'b' });
  await asAdmin('POST', 'bans/one');
  await asAdmin('POST', `workspaces/${other.id}/links`, { code: 'two' });
  await team.call('POST', 'import?dry_run=true', `code,url\ndry,${url}\n`);
  await team.call('POST', 'import', `code,url\nthree,${url}\nfour,${url}\n`);

  expect(eventsIn(await hook.arrived(7))).toEqual([
    'import.finished',
    'link.created one',
    'link.created two',
    'link.deleted two',
    'link.updated one',
    'link.updated one',
    'link.updated two',
  ]);
  expect(hook.got().find(({ type }) => type === 'import.finished')!.data).toMatchObject({
    imported: 2,
    workspace: team.id,
  });
  expect(JSON.stringify(hook.got())).not.toContain(other.id);
  expect(eventsIn(await others.arrived(1))).toEqual(['link.created two']);
  expect((await servers.arrived(3)).map(({ data }) => data.workspace)).toContain(null);
});

it('tells the admin of a report, without the visitor’s note', async () => {
  const hook = await addWebhook(shrink, receiver, { events: ['link.reported'] });
  const { code } = await shrink.shorten();
  await shrink.api('POST', `/api/v1/reports/${code}`, { body: { reason: 'spam', note: 'Call Ada' } });
  const [message] = await hook.arrived(1);
  expect(message!.data).toMatchObject({ code, reason: 'spam' });
  expect(message!.text).not.toContain('Ada');
});

it('reports a link that is used up, by its last click or by a lower limit', async () => {
  const hook = await addWebhook(shrink, receiver, { events: ['link.ended'] });
  for (const customAlias of ['twice', 'lowered']) await shrink.shorten({ customAlias, max_clicks: 2 });
  for (const code of ['twice', 'twice', 'twice', 'lowered'])
    await shrink.api('GET', `/api/v1/expand/${code}`);
  await asAdmin('PATCH', 'links/lowered', { max_clicks: 1 });
  expect(eventsIn(await hook.arrived(2))).toEqual(['link.ended lowered', 'link.ended twice']);
  expect(hook.got().map(({ data }) => data.state)).toEqual(['used_up', 'used_up']);
});

it('reports an expiry when it comes, also of a link that is older than the webhook or was extended', async () => {
  const own = await shrinkForTest(receiver.allowed);
  const extend = (code: string, ttl_seconds: number | null) =>
    own.api('PATCH', `/api/v1/links/${code}`, { token: ADMIN_TOKEN, body: { ttl_seconds } });
  for (const customAlias of ['past', 'extended']) await own.shorten({ customAlias, ttl_seconds: 60 });
  await extend('extended', 1000);
  await own.clock.advance(100_000);
  await own.shorten({ customAlias: 'older', ttl_seconds: 60 });

  const hook = await addWebhook(own, receiver, { events: ['link.ended'] });
  await own.shorten({ customAlias: 'kept', ttl_seconds: 60 });
  await extend('kept', null);
  await own.clock.advance(100_000);
  const [first] = await hook.arrived(1);
  expect(first).toMatchObject({
    timestamp: first!.data.expiresAt,
    data: { code: 'older', state: 'expired' },
  });

  await hook.logged(1);
  await extend('older', 60);
  await own.clock.advance(1000_000);
  expect(eventsIn(await hook.arrived(3))).toEqual([
    'link.ended extended',
    'link.ended older',
    'link.ended older',
  ]);
  expect(new Set(hook.got().map(({ id }) => id)).size).toBe(3);
});

it('reports every link among more than a page that expire at one instant', async () => {
  const own = await shrinkForTest(receiver.allowed);
  const hook = await addWebhook(own, receiver, { events: ['link.ended'] });
  const expires_at = new Date(Date.now() + 100_000).toISOString();
  for (let round = 0; round < 21; round++)
    await Promise.all(Array.from({ length: 10 }, () => own.shorten({ expires_at })));
  await own.clock.advance(110_000);
  expect(new Set((await hook.arrived(210)).map(({ data }) => data.code)).size).toBe(210);
});

it('sums the clicks of two servers into one message, without bots or another’s links', async () => {
  const second = await shrinkForTest(shrink.env);
  const team = await workspaceOn(shrink);
  const hook = await addWebhook(shrink, receiver, { token: team.keys.owner, events: ['links.clicked'] });
  const [{ code }, strangers] = [await team.shorten({ customAlias: 'sum/🎸' }), await shrink.shorten()];
  for (const server of [shrink, second, second]) await server.visit(`/${code}`);
  await second.visit(`/${code}`, { headers: { 'user-agent': 'Googlebot/2.1' } });
  await shrink.visit(`/${strangers.code}`);
  // Its last flush is passed on as it stops.
  await second.stop();
  await expect.poll(() => shrink.clicks(strangers.code)).toBe(1);
  expect(hook.got()).toEqual([]);

  await shrink.clock.advance(10_000);
  const [message] = await hook.arrived(1);
  expect(verify(hook.secret, message!)).toMatchObject({
    data: { links: [{ code, domain: null, clicks: 3 }] },
  });
});
