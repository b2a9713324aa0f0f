import { expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import type { TrendingLink } from '$lib/domain/statistics/schema';
import { DAY_MS, HOUR_MS } from '$lib/domain/time';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';

async function setUp() {
  const shrink = await shrinkForTest({ TRUST_PROXY: 'loopback' });
  await shrink.clock.set(Math.ceil(Date.now() / DAY_MS) * DAY_MS + HOUR_MS);
  const redis = await connectRedis();
  onTestFinished(() => redis.destroy());
  const key = `${shrink.prefix}:trending`;
  const list = async (): Promise<TrendingLink[]> => (await shrink.api('GET', '/api/v1/trending')).body.data;
  /** Past the age at which scores are read again. */
  const freshList = () => shrink.clock.advance(5000).then(list);
  return {
    shrink,
    redis,
    key,
    list,
    freshList,
    freshCodes: async () => (await freshList()).map(({ code }) => code).sort(),
    candidates: () => redis.zRange(key, 0, -1),
    visit: (code: string, visitor = 1) =>
      shrink.visit(`/${code}`, { headers: { 'x-forwarded-for': `203.0.113.${visitor}` } }),
    edit: (link: { code: string; manageToken: string }, body: unknown) =>
      shrink.api('PATCH', `/api/v1/links/${link.code}`, { body, token: link.manageToken }),
  };
}

it('ranks steady visitors over a burst, and a burst over one eager visitor, for a day', async () => {
  const { shrink, visit, freshList, candidates } = await setUp();
  expect((await shrink.visit('/-/trending')).text).toContain('Nothing is trending yet');
  for (const customAlias of ['steady', 'burst', 'eager', 'unvisited'])
    await shrink.shorten({ customAlias, listed: true, title: `<b>${customAlias}` });
  for (let visitor = 1; visitor <= 6; visitor++) await visit('burst', visitor);
  for (let visitor = 1; visitor <= 3; visitor++) {
    await visit('steady', visitor);
    for (let click = 0; click < 10; click++) await visit('eager');
    await shrink.clock.advance(HOUR_MS);
  }
  await expect.poll(freshList).toMatchObject([
    {
      shortUrl: `${shrink.origin}/steady`,
      title: '<b>steady',
      originalUrl: 'https://example.com/',
      score: 0.38,
    },
    { code: 'burst', score: 0.25 },
    { code: 'eager', score: 0.04 },
  ]);
  expect((await shrink.visit('/-/trending')).text).toMatch(/&lt;b>steady[^]*&lt;b>burst[^]*&lt;b>eager/);

  await shrink.clock.advance(DAY_MS);
  expect([await freshList(), await candidates()]).toEqual([[], []]);
});

it('drops a link at once when it is hidden, although its score is cached', async () => {
  const { shrink, visit, edit, list, freshCodes, candidates } = await setUp();
  const edits = [
    { enabled: false },
    { listed: false },
    { password: 'open sesame' },
    { max_clicks: 100 },
    { private_stats: true },
  ];
  const create = (fields = {}) => shrink.shorten({ listed: true, ...fields });
  const edited = await Promise.all(edits.map(() => create()));
  const [deleted, expiring] = await Promise.all([create(), create({ ttl_seconds: 3600 })]);
  const codes = [...edited, deleted, expiring].map(({ code }) => code).sort();
  for (const code of codes) await visit(code);
  await expect.poll(freshCodes).toEqual(codes);

  await Promise.all(edits.map((body, index) => edit(edited[index], body)));
  await shrink.api('DELETE', `/api/v1/links/${deleted.code}`, { token: deleted.manageToken });
  await create({ customAlias: deleted.code });
  expect(await list()).toMatchObject([{ code: expiring.code }]);
  await expect.poll(candidates).toEqual([expiring.code]);
  await shrink.clock.advance(HOUR_MS);
  expect([await list(), await candidates()]).toEqual([[], []]);
});

it('keeps nothing of an unlisted link, and counts its earlier visits once it is listed', async () => {
  const { shrink, visit, edit, freshCodes, candidates } = await setUp();
  const flushed = await shrink.shorten({ customAlias: 'flushed' });
  const buffered = await shrink.shorten({ customAlias: 'buffered' });
  await visit('flushed');
  await expect.poll(() => shrink.clicks('flushed')).toBe(1);
  expect(await candidates()).toEqual([]);
  await visit('buffered');
  await Promise.all([flushed, buffered].map((link) => edit(link, { listed: true })));
  await expect.poll(() => shrink.clicks('buffered')).toBe(1);
  await expect.poll(freshCodes).toEqual(['buffered', 'flushed']);
});

it('lets a new link into a set that is full of stale high scores', async () => {
  const { shrink, redis, key, visit, candidates } = await setUp();
  const stale = Array.from({ length: LIMITS.trendingSet }, (_, n) => ({
    value: `old${n}`,
    score: 1e6,
  }));
  await redis.zAdd(key, stale);
  const { code } = await shrink.shorten({ listed: true });
  await visit(code);
  await expect.poll(candidates).toEqual([code]);
});
