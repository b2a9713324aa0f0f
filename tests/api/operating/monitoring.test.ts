import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { RATES } from '../../../src/lib/domain/limits';
import { shrinkForTest } from '../../support/for-test';
import { startRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

/** Each value by its series, as Prometheus writes it. */
async function scrape({ api }: Shrink): Promise<Record<string, number>> {
  const { text } = await api('GET', '/metrics', { token: ADMIN_TOKEN });
  const samples = [...text.matchAll(/^([a-z].*) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, series, value]) => [series, Number(value)]));
}

function requestLines({ output }: Shrink): Record<string, unknown>[] {
  return (output().match(/^.*"msg":"request".*$/gm) ?? []).map((line) => JSON.parse(line));
}

describe.each([
  ['the fast path', true],
  ['the route', false],
])('through %s', (_name, fastPath) => {
  test('each request is counted once, under no label that a caller chose, and none is logged', async () => {
    const shrink = await shrinkForTest({}, { fastPath });
    await shrink.shorten({ customAlias: 'chosen' });
    await shrink.shorten({ customAlias: 'chosen-gate', force_preview: true });
    const paths = [
      '/chosen',
      '/chosen',
      '/chosen-gate',
      '/chosen-not',
      '/chosen-not',
      '/chosen/deep',
      '/-/chosen',
      '/preview/chosen',
    ];
    for (const path of paths) await shrink.visit(path);
    await shrink.visit('/chosen', { method: 'HEAD' });
    await shrink.visit('/chosen', { headers: { 'user-agent': 'Googlebot/2.1' } });

    const metrics = await scrape(shrink);
    expect(metrics).toMatchObject({
      'shrink_redirects_total{outcome="redirected"}': 4,
      'shrink_redirects_total{outcome="gated"}': 1,
      'shrink_redirects_total{outcome="not_found"}': 3,
      'shrink_redirects_total{outcome="expired"}': 0,
      'shrink_visits_not_counted_total{reason="speculative"}': 1,
      'shrink_visits_not_counted_total{reason="bot"}': 1,
      'shrink_cache_lookups_total{result="hit"}': 3,
      shrink_redirect_duration_seconds_count: 1,
      shrink_clicks_dropped_total: 0,
      shrink_redis_up: 1,
    });
    expect(Object.entries(metrics).filter(([series]) => series.startsWith('shrink_requests'))).toEqual([
      ['shrink_requests_total{route="/api/v1/shorten",status="201"}', 2],
      ['shrink_requests_total{route="unknown",status="404"}', 1],
      ['shrink_requests_total{route="/preview/[code]",status="200"}', 1],
    ]);
    expect(Object.keys(metrics).join()).not.toContain('chosen');
    expect(requestLines(shrink)).toEqual([]);
  });

  test.each([
    ['anonymous', undefined],
    ['full', '127.0.0.1'],
  ])(
    'the %s log has one line a request, and no token, query or destination',
    async (LOG_REQUESTS, address) => {
      const adminToken = 'an-admin-token-like-a-code';
      const shrink = await shrinkForTest({ LOG_REQUESTS, ADMIN_TOKEN: adminToken }, { fastPath });
      const { manageToken } = await shrink.shorten({ customAlias: 'menu' });
      const destination = encodeURIComponent('https://example.com/hidden');
      const cases = [
        ['/menu?hidden=1', '/menu'],
        ['/nothing', '/nothing'],
        [`/${manageToken}`, '/[slug]'],
        [`/${adminToken}`, '/[slug]'],
        [`/${destination}`, '/[slug]'],
        [`/-/manage/menu%23${manageToken}`, '/-/manage/[code]'],
        [`/api/v1/stats/menu?token=${manageToken}`, '/api/v1/stats/menu'],
        [`/p/${destination}`, '/p/[...url]'],
        [`/custom/${destination}:::69hidden`, '/custom/[...pair]'],
        ['/https://example.com/hidden', '/[slug]'],
        ['/menu/hidden', '/menu/…'],
        ['/-/hidden', 'unknown'],
      ] as const;
      const expected = [['POST', '/api/v1/shorten', 201, address]];
      for (const [path, logged] of cases)
        expected.push(['GET', logged, (await shrink.visit(path)).status, address]);

      const read = () =>
        requestLines(shrink).map((line) => [line.method, line.path, line.status, line.address]);
      await expect.poll(read).toEqual(expected);
      expect(requestLines(shrink)[1]).toMatchObject({
        durationMs: expect.any(Number),
        time: expect.any(String),
      });
      expect(shrink.output()).not.toMatch(new RegExp(`hidden|${manageToken}|${adminToken}`));
    },
  );
});

test('the metrics need the admin token, and answer while Redis is away', async () => {
  const redis = await startRedis();
  onTestFinished(redis.stop);
  const shrink = await shrinkForTest({ REDIS_URL: redis.url, RATE_LIMITS: 'on' });
  const statusWith = async (token?: string) => (await shrink.api('GET', '/metrics', { token })).status;
  const { code, manageToken } = await shrink.shorten();
  expect([await statusWith(), await statusWith(manageToken)]).toEqual([401, 401]);
  await shrink.visit(`/${code}`);
  expect(await shrink.flushedClicks(code)).toBe(1);

  await redis.kill();
  await shrink.visit(`/${code}`);
  expect(await scrape(shrink)).toMatchObject({ shrink_redis_up: 0, shrink_click_buffer_tallies: 1 });
  expect(await statusWith(manageToken)).toBe(503);
  expect((await shrink.visit('/-/docs')).status).toBe(200);
  await redis.restart();
  await expect
    .poll(() => scrape(shrink))
    .toMatchObject({ shrink_redis_up: 1, shrink_click_buffer_tallies: 0 });
});

test('the dashboard and the docs name only metrics and labels that exist', async () => {
  const shrink = await shrinkForTest();
  await shrink.visit(`/${(await shrink.shorten()).code}`);
  const series = Object.keys(await scrape(shrink));
  const nameOf = (one: string) => one.split('{')[0]!;
  const dashboard = JSON.parse(readFileSync('deploy/grafana-dashboard.json', 'utf8')) as {
    panels: { targets: { expr: string; legendFormat: string }[] }[];
  };
  const shown = new Set<string>();
  for (const { expr, legendFormat } of dashboard.panels.flatMap((panel) => panel.targets)) {
    const selectors = [...expr.matchAll(/(\w+)\{job=~"\$job",?(.*?)\}/g)];
    expect(selectors.length, expr).toBeGreaterThan(0);
    const groups = [...expr.matchAll(/by \((\w+)\)/g)].map(([, label]) => label);
    for (const [, label] of legendFormat.matchAll(/\{\{(\w+)\}\}/g)) expect(groups, expr).toContain(label);
    for (const [, name, matcher] of selectors) {
      shown.add(name!);
      // Prometheus itself adds `instance`.
      const parts = [
        matcher!,
        ...groups.filter((label) => label !== 'instance').map((label) => `${label}="`),
      ];
      const exists = series.some((one) => nameOf(one) === name && parts.every((part) => one.includes(part)));
      expect(exists, expr).toBe(true);
    }
  }

  const own = (text: string) => new Set(text.replace(/_(bucket|sum|count)\b/g, '').match(/\bshrink_\w+/g));
  expect(own([...shown].join())).toEqual(own(series.join()));
  expect(own(readFileSync('docs/operations.md', 'utf8'))).toEqual(own(series.join()));
});

test('the API reference is built once for an origin, and made-up origins meet the rate limit', async () => {
  const { visit } = await shrinkForTest({ RATE_LIMITS: String(4 / RATES.api) });
  for (const path of ['/-/docs', '/openapi.json']) {
    const first = await visit(path);
    for (let again = 0; again < 5; again++) {
      expect(await visit(path)).toMatchObject({ status: 200, text: first.text });
    }
  }
  const at = (host: string) => visit('/openapi.json', { headers: { host } });
  for (const host of ['a.example', 'b.example']) expect((await at(host)).text).toContain(`http://${host}`);
  expect((await at('c.example')).status).toBe(429);
});
