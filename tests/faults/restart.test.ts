import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { isListening } from '$lib/server/platform/local-redis/folder';
import { shrinkForTest } from '../support/for-test';
import type { Shrink } from '../support/server';

const url = 'https://example.com/kept';
const redisFile = (shrink: Shrink, name: string) => join(shrink.cwd, 'data/redis', name);
const redisIsUp = (shrink: Shrink) => isListening(redisFile(shrink, 'redis.sock'));

function killRedis(shrink: Shrink): void {
  process.kill(Number(readFileSync(redisFile(shrink, 'redis.pid'), 'utf8')), 'SIGKILL');
}

/** Starts to create a link, and holds the body back. The function it returns finishes the request. */
async function openRequest(shrink: Shrink, customAlias: string) {
  const headers = { expect: '100-continue', 'content-type': 'application/json' };
  const sent = request(`${shrink.origin}/api/v1/shorten`, { method: 'POST', headers, agent: false });
  await once(sent, 'continue');
  const answered = once(sent, 'response');
  return async () => {
    sent.end(JSON.stringify({ url, customAlias }));
    const [response] = await answered;
    return response.resume().statusCode;
  };
}

it.each([
  ['Ctrl-C', (shrink: Shrink) => shrink.interrupt()],
  ['SIGTERM', (shrink: Shrink) => process.kill(shrink.pid, 'SIGTERM')],
])('%s finishes open requests, saves the clicks and stops Redis', async (_name, signal) => {
  const first = await shrinkForTest({}, { localRedis: true });
  const { code } = await first.shorten({ url });
  const finishRequest = await openRequest(first, 'late');
  await Promise.all(Array.from({ length: 20 }, () => first.visit(`/${code}`)));

  signal(first);
  await expect.poll(() => first.visit('/healthz').catch((error) => error.code)).toBe('ECONNREFUSED');
  expect(await finishRequest()).toBe(201);
  expect(await first.exited).toBe(0);
  expect(await redisIsUp(first)).toBe(false);

  const second = await shrinkForTest(first.env);
  expect(await second.clicks(code)).toBe(20);
  for (const path of [`/${code}`, '/late']) expect((await second.visit(path)).headers.location).toBe(url);
});

it.each([
  ['the server', false],
  ['the server and its Redis', true],
])('every link survives kill -9 of %s', async (_what, redisToo) => {
  const first = await shrinkForTest({}, { localRedis: true });
  const links = await Promise.all(
    Array.from({ length: 20 }, (_, n) => first.shorten({ url: `${url}/${n}` })),
  );
  await first.kill();
  if (redisToo) killRedis(first);

  const second = await shrinkForTest(first.env);
  for (const link of links) {
    expect((await second.visit(`/${link.code}`)).headers.location).toBe(link.originalUrl);
  }
  await second.stop();
  expect(await redisIsUp(first)).toBe(false);
});

it('a local Redis that is killed comes back with its links', async () => {
  const shrink = await shrinkForTest({}, { localRedis: true });
  await shrink.shorten({ url, customAlias: 'kept' });
  killRedis(shrink);
  await expect.poll(shrink.output).toContain('Starting it again');

  const claimAgain = () => shrink.api('POST', '/api/v1/shorten', { body: { url, customAlias: 'kept' } });
  await expect.poll(async () => (await claimAgain()).status).toBe(409);
  expect((await shrink.visit('/kept')).headers.location).toBe(url);
});
