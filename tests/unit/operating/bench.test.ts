import { expect, test } from 'vitest';
import { loopbackUrl } from '../../bench/other';
import { verdicts } from '../../bench/report';

test.each(['http://127.0.0.1:8080', 'http://localhost/s/', 'http://[::1]:81'])(
  'the benchmark accepts %s',
  (url) => {
    expect(loopbackUrl(url).href).toBe(new URL(url).href);
  },
);

test.each([
  'http://example.com',
  'http://192.0.2.1',
  'http://0.0.0.0',
  'http://127.0.0.1.example.com',
  'http://localhost.example.com',
  'http://127.0.0.1@example.com',
  'localhost:3000',
])('the benchmark refuses %s', (url) => {
  expect(() => loopbackUrl(url)).toThrow('--url must');
});

const quiet = {
  seconds: 1,
  cpuSeconds: 0,
  socketErrors: 0,
  unanswered: 0,
  warmUp: false,
  serverMb: 0,
  redisMb: 0,
  serverCpuSeconds: 0,
  redisCpuSeconds: 0,
  mergeSeconds: 0,
};

test.each([
  [{}, 600, []],
  [{ statuses: { 302: 500 } }, 500, ['shrink: 0.500 of bare, target at least 0.55']],
  [{ mergeSeconds: 0.2 }, 600, ['shrink: 0.500 of bare, target at least 0.55']],
  [{ p99Ms: 26 }, 600, ['shrink: p99 26.0 ms, target at most 25 ms']],
  [{}, 599, ['shrink: 599 counted for 600 served']],
  [{}, 601, ['shrink: 601 counted for 600 served']],
  [{ statuses: { 200: 3, 302: 600 }, unanswered: 1 }, 600, ['shrink: 3 × status 200, 1 × no answer']],
])('a run with %j and %i clicks misses %j', (change, clicks, missed) => {
  const results = verdicts([
    { scenario: { name: 'bare' }, runs: [{ ...quiet, statuses: { 302: 1000 }, p99Ms: 1 }] },
    {
      scenario: { name: 'shrink', minRatio: { of: 'bare', share: 0.55 }, maxP99Ms: 25 },
      runs: [{ ...quiet, statuses: { 302: 600 }, p99Ms: 10, ...change }],
      stored: clicks,
    },
  ]);
  expect(results.filter(({ met }) => !met).map(({ text }) => text)).toEqual(missed);
});

test('a slow round, too much memory and growing memory are misses', () => {
  const scenario = {
    name: 'create',
    status: 201,
    minPerSecond: 1500,
    maxServerMb: 200,
    maxMemoryGrowth: 1.1,
  };
  const runs = [
    { ...quiet, p99Ms: 1, statuses: { 201: 2000 }, serverMb: 150 },
    { ...quiet, p99Ms: 1, statuses: { 201: 1499 }, serverMb: 210 },
  ];
  expect(verdicts([{ scenario, runs }]).map(({ met }) => met)).toEqual([false, false, false, true]);
  expect(verdicts([{ scenario, runs: [runs[0]!, runs[0]!] }]).every(({ met }) => met)).toBe(true);
});
