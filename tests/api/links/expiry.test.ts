import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { DAY_MS } from '$lib/domain/time';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());
afterEach(() => shrink.clock.reset());

const post = (fields: object) =>
  shrink.api('POST', '/api/v1/shorten', { body: { url: 'https://example.com/', ...fields } });
const lifetimeMs = (link: Record<string, string>) => Date.parse(link.expiresAt) - Date.parse(link.createdAt);

/** When Redis will remove each key of a link that has been clicked; -1 is never. */
async function removalTimes(code: string): Promise<number[]> {
  const visited = await shrinkForTest(shrink.env);
  await visited.visit(`/${code}`);
  await visited.stop();
  const redis = await connectRedis();
  // The day's visitors go sooner, by a TTL of their own.
  const keys = (await redis.keys(`${shrink.prefix}*{${code}}*`)).filter((key) => !/:v[01]:/.test(key));
  const times = await Promise.all(keys.map((key) => redis.pExpireTime(key)));
  redis.destroy();
  return times;
}

describe('an expiry', () => {
  it('is counted from creation when given in seconds', async () => {
    expect(lifetimeMs(await shrink.shorten({ ttl_seconds: 3600 }))).toBe(3_600_000);
  });

  it.each(['2130-01-01T12:00:00+03:00', '2130-01-01T09:00:00.000Z'])(
    'may be written %s',
    async (expires_at) => {
      expect((await shrink.shorten({ expires_at })).expiresAt).toBe('2130-01-01T09:00:00.000Z');
    },
  );

  it('comes from DEFAULT_TTL_SECONDS for a link that names none', async () => {
    const other = await shrinkForTest({ DEFAULT_TTL_SECONDS: '120' });
    expect(lifetimeMs(await other.shorten())).toBe(120_000);
    expect(lifetimeMs(await other.shorten({ ttl_seconds: 600 }))).toBe(600_000);
  });

  it.each([
    [{ ttl_seconds: 59 }, /ttl_seconds/],
    [{ ttl_seconds: 31_536_001 }, /ttl_seconds/],
    [{ ttl_seconds: 60.5 }, /ttl_seconds/],
    [{ expires_at: '2020-01-01T00:00:00Z' }, /expires_at/],
    [{ expires_at: '2130-01-01T12:00:00' }, /expires_at/],
    [{ expires_at: '2130-02-30T12:00:00Z' }, /expires_at/],
    [{ expires_at: '2130-01-01T12:00:00Z', ttl_seconds: 60 }, /expires_at|ttl_seconds/],
  ])('is refused as %j', async (fields, field) => {
    const { status, body } = await post(fields);
    expect([status, body.field]).toEqual([400, expect.stringMatching(field)]);
  });
});

describe('an expired link', () => {
  it('stops at once although it was cached, and keeps its alias', async () => {
    await shrink.shorten({ customAlias: 'sale', ttl_seconds: 60 });
    expect((await shrink.visit('/sale')).status).toBe(302);
    await shrink.clock.advance(60_000);

    const { status, text } = await shrink.visit('/sale');
    expect([status, text]).toEqual([410, expect.stringMatching(/expired/i)]);
    expect((await shrink.api('GET', '/api/v1/stats/sale')).status).toBe(404);
    expect((await post({ customAlias: 'sale' })).status).toBe(409);
  });

  it('leaves Redis 30 days later, with its clicks', async () => {
    const { expiresAt } = await shrink.shorten({ customAlias: 'brief', ttl_seconds: 3600 });
    expect(new Set(await removalTimes('brief'))).toEqual(new Set([Date.parse(expiresAt) + 30 * DAY_MS]));
  });
});

it('a link without an expiry lasts', async () => {
  await shrink.shorten({ customAlias: 'lasting' });
  expect(await removalTimes('lasting')).toContain(-1);
  await shrink.clock.advance(3650 * DAY_MS);
  expect((await shrink.visit('/lasting')).status).toBe(302);
});
