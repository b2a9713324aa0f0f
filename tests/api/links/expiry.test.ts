import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { DAY_MS } from '$lib/domain/time';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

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

describe('a link with a destination after its end', () => {
  const expired_url = 'https://late.example/shop';
  const visit = async (code: string) => {
    const { status, headers } = await shrink.visit(`/${code}`);
    return [status, headers.location];
  };
  const edit = ({ code, manageToken }: Record<string, string>, body: object) =>
    shrink.api('PATCH', `/api/v1/links/${code}`, { body, token: manageToken });
  const peek = async (code: string) => (await shrink.api('GET', `/api/v1/peek/${code}`)).body.data;

  it('leads there once it has expired, stays, and shows no more than that', async () => {
    const link = await shrink.shorten({
      customAlias: 'over',
      ttl_seconds: 60,
      redirect_status: 301,
      expired_url,
    });
    expect(new Set(await removalTimes(link.code))).toEqual(new Set([-1]));
    await shrink.clock.advance(40 * DAY_MS);
    expect(await visit(link.code)).toEqual([302, expired_url]);
    expect(await peek(link.code)).toMatchObject({ originalUrl: null, currentDestination: expired_url });
    expect((await shrink.visit(`/preview/${link.code}`)).text).toContain('This link has ended');
    const body = { reason: 'phishing' };
    expect((await shrink.api('POST', `/api/v1/reports/${link.code}`, { body })).body.status).toBe('success');
    expect((await edit(link, { expired_url: null })).body).toMatchObject({ field: 'expired_url' });
    await edit(link, { enabled: false });
    expect(await visit(link.code)).toEqual([410, undefined]);
  });

  it('leads there once it is used up, also from the gate', async () => {
    const { code } = await shrink.shorten({ url: 'https://example.com/once', max_clicks: 1, expired_url });
    const expand = async () => (await shrink.api('GET', `/api/v1/expand/${code}`)).body.data.originalUrl;
    expect((await peek(code)).expiredUrl).toBeNull();
    expect([await expand(), await expand()]).toEqual(['https://example.com/once', expired_url]);
    expect(await visit(code)).toEqual([302, expired_url]);
  });

  it('has it checked, kept in the history, locked and blocked', async () => {
    expect((await post({ expired_url: 'javascript:1' })).body).toMatchObject({ field: 'expired_url' });
    const link = await shrink.shorten({ ttl_seconds: 60, expired_url });
    await edit(link, { expired_url: 'https://blocked.example/', locked: true });
    expect((await peek(link.code)).history).toMatchObject([{ expiredUrl: expired_url }]);
    expect((await edit(link, { expired_url })).body).toMatchObject({
      reason: 'locked',
      field: 'expired_url',
    });
    await shrink.api('POST', '/api/v1/blocks', { body: { domain: 'blocked.example' }, token: ADMIN_TOKEN });
    await shrink.clock.advance(DAY_MS);
    expect(await visit(link.code)).toEqual([410, undefined]);
  });
});
