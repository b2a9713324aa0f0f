import { expect, it } from 'vitest';
import { shrinkForTest } from '../support/for-test';
import {
  ask,
  describeReply,
  everyCall,
  expectGatesClosed,
  expectLimitsClosed,
  expectOutage,
  expectRecovery,
  formOf,
  MENU_URL,
  saysRetry,
  siteForTest,
  sendToRedis,
  visitMenu,
} from '../support/redis/outage';
import { freePort } from '../support/processes';
import type { TestRedis } from '../support/redis/redis';
import { relayForTest } from '../support/redis/relay';
import { ADMIN_TOKEN } from '../support/server';
import { redisForTest } from '../support/redis/store';
import { workspaceOn } from '../support/clients/workspaces';

const setMemory = (redis: TestRedis, bytes: string) =>
  sendToRedis(redis, 'CONFIG', 'SET', 'maxmemory', bytes);

it('with Redis killed, known links redirect, the rest says when to retry, and each click counts once', async () => {
  const site = await siteForTest();
  await site.redis.kill();
  await expectOutage(site);
  // However long the outage lasts.
  await site.shrink.clock.advance(3_600_000);
  await visitMenu(site, 10);
  await site.redis.restart();
  await expectRecovery(site, 11);
});

it('an emptied script cache fails no request and loses no click', async () => {
  const site = await siteForTest();
  await visitMenu(site, 3);
  await expect.poll(() => site.shrink.clicks('menu')).toBe(3);
  await sendToRedis(site.redis, 'SCRIPT', 'FLUSH');
  await site.shrink.shorten();
  await expectRecovery(site, 3);
});

it.each([
  {
    state: 'read-only',
    begin: async (redis: TestRedis) => sendToRedis(redis, 'REPLICAOF', '127.0.0.1', String(await freePort())),
    end: (redis: TestRedis) => sendToRedis(redis, 'REPLICAOF', 'NO', 'ONE'),
    expectGates: expectGatesClosed,
  },
  {
    state: 'out of memory',
    begin: (redis: TestRedis) => setMemory(redis, '1'),
    end: (redis: TestRedis) => setMemory(redis, '0'),
    expectGates: expectLimitsClosed,
  },
])(
  'with Redis $state, a route works or says when to retry, and gates stay shut',
  async ({ state, begin, end, expectGates }) => {
    const site = await siteForTest();
    const { shrink, redis } = site;
    const team = await workspaceOn(shrink);
    await team.shorten({ tags: ['print'] });
    const { trashId } = (await team.call('DELETE', `links/${(await team.shorten()).code}`)).body.data;
    const change = (await team.call('POST', 'changes', { filter: {}, set: { title: 'New' } })).body.data;
    await shrink.api('POST', '/api/v1/domains', {
      body: { origin: 'https://here.example' },
      token: ADMIN_TOKEN,
    });
    await begin(redis);
    expect(await shrink.api('GET', '/readyz')).toSatisfy(saysRetry);
    expect(await shrink.api('POST', '/api/v1/shorten', { body: { url: 'https://example.com/' } })).toSatisfy(
      saysRetry,
    );
    await expectGates(site);

    // A full Redis deletes, which would leave the other calls without their link.
    const calls = everyCall(site).filter(
      ({ name }) =>
        !/^DELETE .*\{code\}$|delete$/.test(name) || /bans|reports/.test(name) || state === 'read-only',
    );
    const wrong: string[] = [];
    let clicks = 0;
    for (const call of calls) {
      const reply = await ask(site, call);
      const isReleased = /expand|verify/.test(call.name) && reply.status === 200;
      if (reply.headers.location === MENU_URL || isReleased) clicks++;
      // The examples name things that this server does not have. Those that it has are tried below.
      const isTrue404 =
        reply.status === 404 &&
        /blocks|reports|webhooks|workspaces|domains|tls-check|[Tt]ag|GET .*batch|trash|changes|checks|withdraw|revoke|restore|goBack/.test(
          call.name,
        );
      const isRight = reply.status < 402 || isTrue404 || saysRetry(reply);
      if (!isRight) wrong.push(describeReply(call, reply));
    }
    expect(wrong).toEqual([]);
    for (const [method, path, body] of [
      ['POST', `${team.path}/keys`, { name: 'New', role: 'viewer' }],
      ['PATCH', '/api/v1/domains/here.example', { open: true }],
      ['PATCH', `/api/v1/tags/print?workspace=${team.id}`, { name: 'paper' }],
      ['POST', `/api/v1/changes/${change.id}/undo?workspace=${team.id}`, undefined],
    ] as const)
      expect(await shrink.api(method, path, { body, token: ADMIN_TOKEN }), path).toSatisfy(saysRetry);
    // A full Redis empties the trash to make room.
    if (state === 'read-only')
      expect(await shrink.api('POST', `/api/v1/trash/${trashId}/restore`, { token: ADMIN_TOKEN })).toSatisfy(
        saysRetry,
      );
    await visitMenu(site, 10);
    await expect.poll(async () => (await shrink.visit('/unseen', { method: 'HEAD' })).status).toBe(302);

    await end(redis);
    await expectRecovery(site, clicks + 10);
  },
);

it('the admin can list, back up and delete from a full Redis, which then has room again', async () => {
  const { shrink, redis } = await siteForTest();
  const admin = (method: string, path: string) => shrink.api(method, path, { token: ADMIN_TOKEN });
  const locked = await shrink.shorten({ locked: true, listed: true });
  const url = `https://example.com/${'x'.repeat(8000)}`;
  const large = await Promise.all(Array.from({ length: 100 }, () => shrink.shorten({ url })));
  const info = String(await sendToRedis(redis, 'INFO', 'memory'));
  const bytes = (name: string) => Number(new RegExp(`^${name}:(\\d+)`, 'm').exec(info)![1]);
  const spare = bytes('mem_not_counted_for_evict') + bytes('mem_clients_normal');
  await setMemory(redis, '1');

  expect((await admin('DELETE', `/api/v1/links/${locked.code}`)).status).toBe(200);
  expect((await admin('GET', '/api/v1/links')).body.data.total).toBe(104);
  const backup = (await admin('GET', '/api/v1/export')).text;
  expect(backup).toContain(JSON.stringify({ type: 'retired', code: locked.code }));
  expect(backup).toContain('"type":"end"');
  await expect.poll(shrink.output).toMatch(/Redis takes no writes: OOM/);

  await setMemory(redis, String(bytes('used_memory') - spare - 100_000));
  expect(await admin('GET', '/readyz')).toSatisfy(saysRetry);
  for (const { code } of large) expect((await admin('DELETE', `/api/v1/links/${code}`)).status).toBe(200);
  await expect.poll(async () => (await admin('GET', '/readyz')).status).toBe(200);
  // Redis is still over 80% full, so a stranger may not store anything yet.
  const body = { url: 'https://example.com/' };
  expect((await shrink.api('POST', '/api/v1/shorten', { body, token: ADMIN_TOKEN })).status).toBe(201);
});

it('on a full Redis an owner reads and deletes, the admin signs in, and guesses are still counted', async () => {
  const { shrink, redis, signIn, token } = await siteForTest();
  const other = await shrink.shorten();
  const strict = await shrinkForTest({ ...shrink.env, RATE_LIMITS: 'on' });
  await setMemory(redis, '1');

  for (const path of ['/api/v1/links/menu', '/api/v1/stats/menu']) {
    expect((await shrink.api('GET', path, { token })).status).toBe(200);
  }
  expect((await shrink.api('DELETE', '/api/v1/links/menu', { token })).status).toBe(200);
  const deletion = formOf({ token: other.manageToken, form_key: 'k'.repeat(32) });
  await shrink.visit(`/-/manage/${other.code}?/delete`, deletion);
  for (const code of ['menu', other.code]) expect((await shrink.visit(`/${code}`)).status).toBe(404);
  expect((await signIn()).status).toBe(303);
  const gate = formOf({ password: 'open sesame', form_key: 'k'.repeat(32) });
  expect((await shrink.visit('/preview/secret', gate)).status).toBe(303);

  const guess = async () =>
    (await strict.api('POST', '/api/v1/verify/secret', { body: { password: 'guess' } })).status;
  expect(await guess()).toBe(401);
  await expect.poll(guess, { interval: 1 }).toBe(429);
});

it('a flush whose reply is lost counts once, and a limited click whose reply is lost stays used', async () => {
  const relay = await relayForTest((await redisForTest()).port);
  const shrink = await shrinkForTest({ REDIS_URL: relay.url });
  await shrink.shorten({ customAlias: 'menu' });
  await shrink.shorten({ customAlias: 'twice', max_clicks: 2 });
  // These load the scripts, so that the lost replies are those of their work.
  await shrink.visit('/menu');
  await shrink.api('GET', '/api/v1/expand/twice');
  await expect.poll(() => shrink.clicks('menu')).toBe(1);

  const lost = relay.loseReplyTo(/EVALSHA[^]*\{menu\}/);
  await shrink.visit('/menu');
  await lost;
  await shrink.visit('/menu', { headers: { referer: 'https://last.example/' } });
  await expect
    .poll(async () => (await shrink.api('GET', '/api/v1/stats/menu')).text)
    .toContain('last.example');
  expect(await shrink.clicks('menu')).toBe(3);

  void relay.loseReplyTo(/EVALSHA[^]*\{twice\}/);
  expect(await shrink.api('GET', '/api/v1/expand/twice')).toSatisfy(saysRetry);
  await expect.poll(async () => (await shrink.api('GET', '/api/v1/expand/twice')).status).toBe(410);
  expect(await shrink.clicks('twice')).toBe(2);
});
