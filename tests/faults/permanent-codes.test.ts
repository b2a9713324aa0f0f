import { expect, it } from 'vitest';
import { shrinkForTest } from '../support/for-test';
import { askRedis } from '../support/redis/redis';
import { redisForTest } from '../support/redis/store';
import { ADMIN_TOKEN, type Settings } from '../support/server';

const URL = 'https://example.com/';

/** A server with a stranger's key and a trusted one. `fill` runs a line of Lua for each `n` up to `count`. */
async function crowded(settings: Settings = {}) {
  const redis = await redisForTest(['--appendonly', 'no']);
  const shrink = await shrinkForTest({ REDIS_URL: redis.url, REDIS_PREFIX: 's', ...settings });
  const keyOf = async (token?: string): Promise<string> =>
    (await shrink.api('POST', '/api/v1/workspaces', { body: { name: 'Team' }, token })).body.data.key;
  return {
    shrink,
    stranger: await keyOf(),
    member: await keyOf(ADMIN_TOKEN),
    async fill(count: number, line: string) {
      // In steps, since the server takes a Redis that is busy for long to be away.
      for (let first = 1; first <= count; first += 10_000)
        await askRedis(
          redis.url,
          'EVAL',
          `for n = ${first}, ${Math.min(count, first + 9999)} do ${line} end`,
          '0',
        );
    },
    create: (token?: string, fields = {}) =>
      shrink.api('POST', '/api/v1/shorten', { body: { url: URL, ...fields }, token }),
  };
}

it('with 500,000 retired codes, only members and the admin lock more links', async () => {
  const { shrink, stranger, member, fill, create } = await crowded();
  await fill(499_999, "redis.call('ZADD', 's:retired', 0, n)");
  const last = await shrink.shorten({ locked: true });
  await shrink.api('DELETE', `/api/v1/links/${last.code}`, { token: last.manageToken });

  const open = await shrink.shorten();
  for (const refused of [
    await create(undefined, { locked: true }),
    await create(stranger, { locked: true }),
    await shrink.api('PATCH', `/api/v1/links/${open.code}`, {
      body: { locked: true },
      token: open.manageToken,
    }),
  ]) {
    expect(refused).toMatchObject({ status: 403, body: { reason: 'forbidden', field: 'locked' } });
    expect(refused.body.message).toContain('Leave the link unlocked');
  }
  expect((await shrink.api('GET', `/p/${URL}`)).status).toBe(403);
  for (const token of [member, ADMIN_TOKEN]) expect((await create(token, { locked: true })).status).toBe(201);
  expect((await create(ADMIN_TOKEN, { customAlias: last.code })).status).toBe(409);
});

it('with REUSE_CODES=false and 500,000 ended links, only members and the admin make more', async () => {
  const { shrink, stranger, member, fill, create } = await crowded({ REUSE_CODES: 'false' });
  await fill(499_999, "redis.call('HSET', 's:ended', n, 1000)");
  expect((await create()).status).toBe(201);
  await fill(1, "redis.call('HSET', 's:ended', 'last', 1000)");

  for (const token of [undefined, stranger]) {
    const { status, body } = await create(token);
    expect([status, body.message]).toEqual([403, expect.stringContaining('Ask its operator for a key')]);
  }
  const imported = await shrink.api('POST', '/api/v1/import', {
    body: `code,url\nmenu,${URL}\n,${URL}other\n`,
    headers: { 'content-type': 'text/csv' },
    token: stranger,
  });
  expect(imported.body.data).toMatchObject({
    imported: 0,
    skipped: [{ reason: 'forbidden' }, { reason: 'forbidden' }],
  });
  for (const token of [member, ADMIN_TOKEN]) expect((await create(token)).status).toBe(201);
});
