import { afterAll, beforeAll, expect, it } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { DAY_MS, HOUR_MS } from '$lib/domain/time';
import { shrinkForTest } from '../../support/for-test';
import { startReceiver, verify, type Receiver } from '../../support/receiver';
import { sendToRedis } from '../../support/redis/outage';
import { documentedUser, DOCUMENTED_USER } from '../../support/redis/redis-access';
import { redisForTest } from '../../support/redis/store';
import { ADMIN_TOKEN } from '../../support/server';
import { dropped, addWebhook, eventsIn } from './hooks';

let receiver: Receiver;
beforeAll(async () => void (receiver = await startReceiver()));
afterAll(() => receiver.stop());

it('tries again with the same id, and a test that gets through brings a late retry forward', async () => {
  const shrink = await shrinkForTest(receiver.allowed);
  const hook = await addWebhook(shrink, receiver, { answer: 500 });
  await shrink.shorten();
  await hook.logged(1);
  expect(await hook.view()).toMatchObject({ enabled: true, waiting: 1, failingSince: expect.any(String) });
  hook.answer((response) => response.writeHead(429, { 'retry-after': '600' }).end());
  await shrink.clock.advance(2000);
  await hook.logged(2);
  const [second, first] = await hook.deliveries();
  expect(first).toMatchObject({ attempt: 1, status: 500, delivered: false, answer: 'not <b>now</b>' });
  expect(Date.parse(second.nextAttemptAt) - Date.parse(second.at)).toBeGreaterThanOrEqual(600_000);

  hook.answer(200);
  await hook.call('POST', '/test');
  await hook.logged(4);
  const repeats = hook.got().filter(({ type }) => type !== 'ping');
  expect(new Set(repeats.map(({ id, text }) => id + text)).size).toBe(1);
  verify(hook.secret, repeats[2]!);
  expect((await hook.deliveries())[0]).toMatchObject({ attempt: 3, delivered: true, nextAttemptAt: null });
  expect(await hook.view()).toMatchObject({ waiting: 0, failingSince: null });
});

it('switches off after a day of failures or a 410, but not for one message that is refused', async () => {
  const shrink = await shrinkForTest(receiver.allowed);
  const dead = await addWebhook(shrink, receiver, { answer: 503 });
  const gone = await addWebhook(shrink, receiver, { answer: 410 });
  const picky = await addWebhook(shrink, receiver, {
    answer: (response, { data }) => response.writeHead(data.code === 'bad' ? 400 : 200).end(),
  });
  await shrink.shorten({ customAlias: 'bad' });
  await Promise.all([dead.logged(1), picky.logged(1)]);
  await expect.poll(gone.view).toMatchObject({ enabled: false, disabledReason: 'gone' });
  await shrink.shorten({ customAlias: 'good' });
  await Promise.all([dead.logged(2), picky.logged(2)]);

  await shrink.clock.advance(DAY_MS + HOUR_MS);
  await expect.poll(dead.view).toMatchObject({ enabled: false, disabledReason: 'failing', waiting: 0 });
  await expect.poll(() => dropped(shrink, 'switched_off')).toBe(2);
  await picky.logged(3);
  expect(await picky.view()).toMatchObject({ enabled: true, waiting: 1 });
  expect(gone.got()).toHaveLength(1);

  dead.answer(200);
  await shrink.shorten({ customAlias: 'missed' });
  expect((await dead.call('PATCH', '', { enabled: true })).body.data.disabledReason).toBeNull();
  await shrink.shorten({ customAlias: 'after' });
  await expect.poll(() => eventsIn(dead.got())).toContain('link.created after');
  expect(eventsIn(dead.got())).not.toContain('link.created missed');
});

it('a hanging receiver holds up nothing, and another server sends what a killed one left', async () => {
  const first = await shrinkForTest(receiver.allowed);
  const hanging = await addWebhook(first, receiver, { answer: 'hang' });
  const quick = await addWebhook(first, receiver);
  for (let links = 0; links < 6; links++) await first.visit(`/${(await first.shorten()).code}`);
  await quick.arrived(6);
  const [cutOff] = await hanging.arrived(LIMITS.webhookRequests);
  await first.shorten({ customAlias: 'last' });
  await first.kill();

  hanging.answer(200);
  const second = await shrinkForTest(first.env);
  await second.clock.advance(20_000);
  await hanging.arrived(7 + LIMITS.webhookRequests);
  expect(new Set(hanging.got().map(({ id }) => id)).size).toBe(7);
  verify(
    hanging.secret,
    hanging.got().findLast(({ id }) => id === cutOff!.id)!,
  );
  await expect.poll(() => eventsIn(quick.got())).toContain('link.created last');
});

it('two servers share the work and send each message once, and a backup carries the webhook', async () => {
  const settings = { ...receiver.allowed, ENCRYPTION_KEY: 'k'.repeat(32) };
  const first = await shrinkForTest(settings);
  const [second, restored] = await Promise.all([
    shrinkForTest(first.env),
    shrinkForTest({ ...settings, ENCRYPTION_KEY: 'x'.repeat(32) }),
  ]);
  const hook = await addWebhook(first, receiver, { events: ['link.created'] });
  await Promise.all(Array.from({ length: 20 }, (_, at) => (at % 2 ? first : second).shorten()));
  await hook.logged(20);
  expect(new Set((await hook.arrived(20)).map(({ data }) => data.code)).size).toBe(20);

  const token = ADMIN_TOKEN;
  const { text: body } = await first.api('GET', '/api/v1/export', { token });
  expect(body).not.toContain(hook.secret.slice(6));
  for (let round = 0; round < 2; round++) await restored.api('POST', '/api/v1/import', { token, body });
  expect((await restored.api('GET', '/api/v1/webhooks', { token })).body.data).toEqual([await hook.view()]);
  const unsigned = await restored.api('POST', `/api/v1/webhooks/${hook.id}/test`, { token });
  expect(unsigned.body.data.error).toMatch(/another encryption key/);
  expect((await restored.api('GET', '/api/v1/doctor', { token })).text).toContain('delete the webhooks');

  await restored.stop();
  const mended = await shrinkForTest({ ...settings, REDIS_PREFIX: restored.prefix });
  await mended.shorten({ customAlias: 'restored' });
  expect(verify(hook.secret, (await hook.arrived(21))[20]!)).toMatchObject({ data: { code: 'restored' } });
});

it('stores nothing while unused, works under the manual’s ACL rule, and reports a delete on a full Redis', async () => {
  const redis = await redisForTest(['--user', ...documentedUser('secret')]);
  const shrink = await shrinkForTest({ REDIS_URL: redis.url, ...DOCUMENTED_USER, ...receiver.allowed });
  const { code } = await shrink.shorten({ ttl_seconds: 60 });
  await shrink.api('PATCH', `/api/v1/links/${code}`, { token: ADMIN_TOKEN, body: { title: 'New' } });
  expect(await sendToRedis(redis, 'KEYS', '*webhook*')).toEqual([]);

  const hook = await addWebhook(shrink, receiver, { events: ['link.deleted'] });
  await sendToRedis(redis, 'CONFIG', 'SET', 'maxmemory', '1');
  expect((await shrink.api('DELETE', `/api/v1/links/${code}`, { token: ADMIN_TOKEN })).status).toBe(200);
  expect(eventsIn(await hook.arrived(1))).toEqual([`link.deleted ${code}`]);
  await hook.call('DELETE');
  expect(await sendToRedis(redis, 'KEYS', '*webhook*')).toEqual([]);
});
