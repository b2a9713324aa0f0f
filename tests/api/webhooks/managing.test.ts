import { afterAll, beforeAll, expect, it } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { workspaceOn } from '../../support/clients/workspaces';
import { startReceiver, verify, type Receiver } from '../../support/receiver';
import { formOf } from '../../support/redis/outage';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';
import { addWebhook } from './hooks';

let receiver: Receiver;
let unlisted: Receiver;
let shrink: Shrink;
beforeAll(async () => {
  [receiver, unlisted] = await Promise.all([startReceiver(), startReceiver()]);
  // Neither of the other two settings opens anything to a webhook.
  const UNSHORTEN_ALLOW_HOSTS = unlisted.allowed.WEBHOOK_ALLOW_HOSTS;
  shrink = await startShrink({ ...receiver.allowed, UNSHORTEN_ALLOW_HOSTS, ALLOW_PRIVATE_TARGETS: 'true' });
});
afterAll(() => Promise.all([shrink.stop(), receiver.stop(), unlisted.stop()]));

const add = (token: string, fields: object = {}) =>
  shrink.api('POST', '/api/v1/webhooks', {
    token,
    body: { url: receiver.origin, events: ['link.ended'], ...fields },
  });
const backup = async () => (await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text;

it('names the field and the cause of a refusal', async () => {
  const token = (await workspaceOn(shrink)).keys.owner;
  const hook = await addWebhook(shrink, receiver, { token });
  const cases: [object, string, string][] = [
    [{ url: unlisted.origin }, 'private_url', 'url'],
    [{ url: unlisted.origin.replace('127.0.0.1', 'localhost') }, 'private_url', 'url'],
    [{ url: receiver.origin.replace('http', 'ftp') }, 'invalid_url', 'url'],
    [{ url: receiver.origin.replace('//', '//ada:secret@') }, 'invalid_url', 'url'],
    [{ url: `${receiver.origin}/${'x'.repeat(LIMITS.webhookUrlLength)}` }, 'invalid_url', 'url'],
    [{ url: `${shrink.origin}/menu` }, 'own_url', 'url'],
    [{ events: [] }, 'invalid_input', 'events'],
    [{ events: ['link.eaten'] }, 'invalid_input', 'events[0]'],
    [{ events: ['link.reported'] }, 'invalid_input', 'events'],
  ];
  for (const [fields, reason, field] of cases) {
    expect((await add(token, fields)).body).toMatchObject({ reason, field });
    expect((await hook.call('PATCH', '', fields)).body).toMatchObject({ reason, field });
  }
  expect(await hook.view()).toMatchObject({ url: hook.url });
});

it('sends a test and a message again, shows the answers, and follows no redirect', async () => {
  const hook = await addWebhook(shrink, receiver, { token: (await workspaceOn(shrink)).keys.owner });
  const ping = (await hook.call('POST', '/test')).body.data;
  expect(ping).toMatchObject({
    event: 'ping',
    delivered: true,
    status: 200,
    answer: 'thanks',
    attempt: null,
  });
  expect(verify(hook.secret, hook.got()[0]!)).toMatchObject({ type: 'ping', data: { webhook: hook.id } });

  hook.answer((response) =>
    response.writeHead(307, { location: `${receiver.origin}/moved` }).write('x'.repeat(9999)),
  );
  await hook.call('PATCH', '', { enabled: false });
  const again = (await hook.call('POST', `/deliveries/${ping.id}/resend`)).body.data;
  expect(again).toMatchObject({ messageId: ping.messageId, delivered: false, nextAttemptAt: null });
  expect(again.answer).toHaveLength(LIMITS.webhookAnswerBytes);
  expect(hook.got()[1]!.text).toBe(hook.got()[0]!.text);
  expect(receiver.at('/moved')).toEqual([]);
  expect(await hook.deliveries()).toEqual([again, ping]);
  expect((await hook.call('POST', '/deliveries/unknown/resend')).status).toBe(404);
  expect(JSON.stringify(await hook.view())).not.toContain('whsec_');
});

it('checks the address when it sends, so a backup opens no private one', async () => {
  const hook = await addWebhook(shrink, receiver);
  const body = (await backup()).replace(hook.url, unlisted.origin);
  await hook.call('DELETE');
  await shrink.api('POST', '/api/v1/import', { token: ADMIN_TOKEN, body });
  expect((await hook.call('POST', '/test')).body.data).toMatchObject({
    status: null,
    error: expect.stringMatching(/private/),
  });
  expect(unlisted.requests).toEqual([]);
  await hook.call('DELETE');
});

it('keeps a webhook from other workspaces, and from a viewer’s export', async () => {
  const [team, other] = [await workspaceOn(shrink), await workspaceOn(shrink)];
  const hooks = [
    await addWebhook(shrink, receiver, { token: team.keys.owner }),
    await addWebhook(shrink, receiver),
  ];
  const token = other.keys.owner;
  expect((await shrink.api('GET', '/api/v1/webhooks', { token })).body.data).toEqual([]);
  for (const { id } of hooks) {
    for (const [method, rest] of [
      ['PATCH', ''],
      ['DELETE', ''],
      ['POST', '/test'],
      ['GET', '/deliveries'],
    ])
      expect((await shrink.api(method!, `/api/v1/webhooks/${id}${rest}`, { token })).status).toBe(404);
  }
  for (const path of ['/api/v1/export', `${team.path}/activity`])
    expect((await shrink.api('GET', path, { token: team.keys.viewer })).text).not.toContain(hooks[0]!.url);
});

it('a workspace has webhooks only while it is trusted, ten at most, and they go with it', async () => {
  const team = await workspaceOn(shrink, { token: null });
  const token = team.keys.owner;
  const trust = (trusted: boolean) =>
    shrink.api('PATCH', team.path, { token: ADMIN_TOKEN, body: { trusted } });
  expect((await add(token)).status).toBe(403);
  await trust(true);
  const hook = await addWebhook(shrink, receiver, { token });
  const more = await Promise.all(Array.from({ length: LIMITS.webhooksPerOwner }, () => add(token)));
  expect(more.flatMap(({ body }) => body.reason ?? [])).toEqual(['webhooks_full']);

  await trust(false);
  expect(await hook.view()).toMatchObject({ enabled: false, disabledReason: 'untrusted' });
  expect((await hook.call('PATCH', '', { enabled: true })).status).toBe(403);
  expect((await hook.call('POST', '/test')).status).toBe(403);
  await shrink.api('DELETE', team.path, { token });
  expect(await backup()).not.toContain(team.id);
});

it('signs with the new secret and the old one for a day after a replacement', async () => {
  const hook = await addWebhook(shrink, receiver, { token: (await workspaceOn(shrink)).keys.owner });
  const { secret } = (await hook.call('POST', '/secret')).body.data;
  expect(secret).not.toBe(hook.secret);
  await hook.call('POST', '/test');
  for (const each of [secret, hook.secret])
    expect(verify(each, hook.got()[0]!)).toMatchObject({ type: 'ping' });

  await shrink.clock.advance(86_400_000);
  await hook.call('POST', '/test');
  expect(hook.got()[1]!.headers['webhook-signature']).toMatch(/^v1,\S+$/);
});

it('sends one message for a double press of Send again', async () => {
  const hook = await addWebhook(shrink, receiver, { token: ADMIN_TOKEN });
  const ping = (await hook.call('POST', '/test')).body.data;
  const signedIn = await shrink.visit('/-/admin?/signIn', formOf({ token: ADMIN_TOKEN }));
  const form = formOf(
    { webhook: hook.id, delivery: ping.id },
    signedIn.headers['set-cookie']![0]!.split(';')[0],
  );
  const press = () => shrink.visit('/-/admin/webhooks?/resend', form);
  await press();
  // However slow the machine, the second press comes at once by the server's clock.
  await shrink.clock.advance(-60_000);
  await press();
  expect(hook.got()).toHaveLength(2);
  await shrink.clock.advance(62_000);
  await press();
  expect(hook.got()).toHaveLength(3);
});
