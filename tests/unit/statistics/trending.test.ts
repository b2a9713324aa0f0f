import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_OPTIONS } from '$lib/domain/links/option-columns';
import { mayTrend, trendingScore } from '$lib/domain/statistics/trending';

it.each([
  [Array(24).fill(10), 240],
  [Array(6).fill(40), 60],
  [[240], 10],
  [[1], 0.04],
  [[...Array(24).fill(0), 1000], 0],
])('the visitors %j score %d', (hours, score) => {
  expect(trendingScore(hours)).toBeCloseTo(score, 2);
});

it('a score lies between a 24th of the visitors and all of them, and grows with each', () => {
  const day = fc.array(fc.nat(100_000), { minLength: 24, maxLength: 24 });
  const property = fc.property(day, fc.nat(23), (hours, hour) => {
    const visitors = hours.reduce((sum, each) => sum + each);
    const score = trendingScore(hours);
    expect(score).toBeGreaterThanOrEqual(visitors / 24 - 1e-6);
    expect(score).toBeLessThanOrEqual(visitors + 1e-6);
    expect(trendingScore(hours.with(hour, hours[hour]! + 1))).toBeGreaterThan(score);
  });
  fc.assert(property, { seed: 4 });
});

it('a listed link may not trend while it is banned or has not started', () => {
  const link = {
    ...DEFAULT_OPTIONS,
    code: 'a',
    id: 'a',
    url: 'https://example.com/',
    createdAt: 0,
    listed: true,
  };
  const variants = [link, { ...link, banned: true }, { ...link, startsAt: 2 }];
  expect(variants.map((each) => mayTrend(each, 1))).toEqual([true, false, false]);
});
