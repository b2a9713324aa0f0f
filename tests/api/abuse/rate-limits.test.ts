import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { folderForTest, shrinkForTest } from '../../support/for-test';
import type { ApiOptions, Reply } from '../../support/clients/http';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

let servers: [Shrink, Shrink];
beforeAll(async () => {
  const first = await startShrink({ RATE_LIMITS: 'on', TRUST_PROXY: 'loopback' });
  servers = [first, await startShrink(first.env)];
});
afterAll(() => Promise.all(servers.map((server) => server.stop())));

let turn = 0;
/** A client whose calls go to the two servers in turn. */
function clientAt(address: string) {
  return (method: string, path: string, options: ApiOptions = {}) =>
    servers[turn++ % 2]!.api(method, path, { ...options, headers: { 'x-forwarded-for': address } });
}

async function callsUntilRefused(call: () => Promise<Reply>): Promise<number> {
  for (let calls = 0; calls < 150; calls++) {
    const { status, headers } = await call();
    if (status !== 429) continue;
    expect(Number(headers['retry-after'])).toBeGreaterThan(0);
    return calls;
  }
  return Infinity;
}

const ONE = { body: { url: 'example.com' } };

it.each([
  ['POST', '/api/v1/shorten', ONE, 20],
  ['POST', '/api/v1/shorten/bulk', { body: { urls: ['example.com'] } }, 5],
  ['GET', '/api/v1/stats/none', {}, 60],
  ['GET', '/api/v1/peek/none', {}, 100],
  ['GET', '/none', {}, Infinity],
])('%s %s is limited across servers', async (method, path, options, allowed) => {
  const call = clientAt('198.51.100.1');
  expect(await callsUntilRefused(() => call(method, path, options))).toBe(allowed);
  expect((await clientAt('198.51.100.2')(method, path, options)).status).not.toBe(429);
  expect((await call(method, path, { ...options, token: ADMIN_TOKEN })).status).not.toBe(429);
});

it('the form and the API share one limit', async () => {
  const call = clientAt('198.51.100.3');
  await callsUntilRefused(() => call('POST', '/api/v1/shorten', ONE));
  const reply = await servers[0].visit('/', {
    method: 'POST',
    body: 'url=example.com',
    headers: { 'x-forwarded-for': '198.51.100.3', 'content-type': 'application/x-www-form-urlencoded' },
  });
  expect([reply.status, reply.text]).toEqual([429, expect.stringContaining('Too many new links')]);
});

it('an IPv6 client is its /64', async () => {
  let host = 1;
  const next = () => clientAt(`2001:db8:0:1::${host++}`)('POST', '/api/v1/shorten', ONE);
  expect(await callsUntilRefused(next)).toBe(20);
  expect((await clientAt('2001:db8:0:2::1')('POST', '/api/v1/shorten', ONE)).status).toBe(201);
});

it('right passwords are free, and after ten wrong ones even the right one waits', async () => {
  const { code } = await servers[0].shorten({ password: 'open sesame' });
  const attempt = (password: string) =>
    clientAt('198.51.100.4')('POST', `/api/v1/verify/${code}`, { body: { password } });
  for (let count = 0; count < 3; count++) expect((await attempt('open sesame')).status).toBe(200);
  const guesses = await Promise.all(Array.from({ length: 25 }, () => attempt('guess')));
  expect(guesses.filter(({ status }) => status === 401)).toHaveLength(10);
  expect((await attempt('open sesame')).status).toBe(429);
});

it('after ten wrong tokens even the right one waits', async () => {
  const { code, manageToken } = await servers[0].shorten();
  const attempt = (token: string) => clientAt('198.51.100.5')('GET', `/api/v1/links/${code}`, { token });
  expect(await callsUntilRefused(() => attempt('guess'))).toBe(10);
  expect((await attempt(manageToken)).status).toBe(429);
});

it('the limiter’s keys hold no address, and expire', async ({ onTestFinished }) => {
  await clientAt('198.51.100.6')('GET', '/api/v1/peek/none');
  const redis = await connectRedis();
  onTestFinished(() => redis.destroy());
  const keys = await redis.keys(`${servers[0].prefix}:rate:*`);
  expect(keys.length).toBeGreaterThan(0);
  expect(keys.join()).not.toMatch(/198\.51|2001:|127\.0/);
  expect(await Promise.all(keys.map((key) => redis.ttl(key)))).not.toContain(-1);
});

it('a factor scales the limits, and a forwarding header from a stranger changes nothing', async () => {
  const shrink = await shrinkForTest({ RATE_LIMITS: '0.1' });
  let host = 1;
  const call = () =>
    shrink.api('POST', '/api/v1/shorten', { ...ONE, headers: { 'x-forwarded-for': `198.51.100.${host++}` } });
  expect(await callsUntilRefused(call)).toBe(2);
});

it('without ADMIN_TOKEN, one is made once, for this user’s eyes only', async () => {
  const cwd = folderForTest();
  const first = await shrinkForTest({ ADMIN_TOKEN: undefined }, { cwd });
  const file = join(cwd, 'data/admin-token');
  const token = readFileSync(file, 'utf8').trim();
  const { code } = await first.shorten();
  const second = await shrinkForTest(first.env, { cwd });
  expect((await second.api('GET', `/api/v1/links/${code}`, { token })).status).toBe(200);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(first.output()).toContain('for /-/admin, is in');
  expect(first.output()).not.toContain(token);
});
