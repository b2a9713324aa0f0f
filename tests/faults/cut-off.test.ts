import { expect, it } from 'vitest';
import { shrinkForTest } from '../support/for-test';
import { relayForTest } from '../support/redis/relay';
import { ADMIN_TOKEN } from '../support/server';
import { redisForTest } from '../support/redis/store';

const CODES = ['edited', 'banned', 'deleted', 'blocked', 'untouched'];
const urlOf = (code: string) => `https://${code}.example/`;

it.each([
  ['closed', 'cut'],
  ['stalled', 'stall'],
  ['dead without a word', 'forget'],
] as const)('changes reach a server whose connections were %s', async (_state, fault) => {
  const redis = await redisForTest();
  const relay = await relayForTest(redis.port);
  const near = await shrinkForTest({ REDIS_URL: redis.url });
  const far = await shrinkForTest({ REDIS_URL: relay.url, REDIS_PREFIX: near.prefix });
  for (const code of CODES) await near.shorten({ url: urlOf(code), customAlias: code });
  async function seenFromAfar() {
    const replies = await Promise.all(CODES.map((code) => far.visit(`/${code}`, { method: 'HEAD' })));
    return replies.map(({ status, headers }) => headers.location ?? status);
  }
  expect(await seenFromAfar()).toEqual(CODES.map(urlOf));

  relay[fault]();
  const token = ADMIN_TOKEN;
  const changes = [
    await near.api('PATCH', '/api/v1/links/edited', { token, body: { url: urlOf('new') } }),
    await near.api('POST', '/api/v1/bans/banned', { token }),
    await near.api('DELETE', '/api/v1/links/deleted', { token }),
    await near.api('POST', '/api/v1/blocks', { token, body: { domain: 'blocked.example' } }),
  ];
  expect(changes.filter(({ status }) => status >= 300)).toEqual([]);
  expect(await seenFromAfar()).toEqual(CODES.map(urlOf));
  await far.visit('/untouched');
  expect((await far.api('GET', '/readyz')).status).toBe(503);

  // Well within the minute after which the cache and the block list are read again anyway.
  relay.mend();
  await expect
    .poll(seenFromAfar, { timeout: 30_000 })
    .toEqual([urlOf('new'), 410, 404, 410, urlOf('untouched')]);
  await expect.poll(() => near.clicks('untouched')).toBe(1);

  await near.api('DELETE', '/api/v1/links/edited', { token });
  await expect.poll(async () => (await seenFromAfar())[0]).toBe(404);
});
