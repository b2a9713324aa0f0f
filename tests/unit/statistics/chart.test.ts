import { describe, expect, it } from 'vitest';
import type { Analytics } from '$lib/domain/statistics/analytics';
import { dateOfDay, dayOfDate } from '$lib/domain/statistics/calendar';
import { askedIn, firstDay } from '$lib/domain/statistics/periods';
import { sourceOf } from '$lib/domain/statistics/source-names';
import { scaleTop, seriesOf } from '$lib/ui/statistics/chart';
import { domainRow } from '$lib/ui/statistics/rows';

const TODAY = '2030-03-06';

/** One click a day, up to today. */
function chartOf(days: number, more: Partial<Analytics> = {}) {
  const series = Array.from({ length: days }, (_, index) => ({
    date: dateOfDay(dayOfDate(TODAY) - days + 1 + index),
    clicks: 1,
  }));
  return seriesOf({
    series,
    to: TODAY,
    today: TODAY,
    zone: 'Asia/Kolkata',
    hours: null,
    changes: [],
    ...more,
  } as Analytics);
}

describe('the chart', () => {
  it.each([
    [1, 'day', 1, '6 Mar 2030'],
    [120, 'day', 120, '6 Mar 2030'],
    [121, 'month', 5, 'Mar 2030'],
    [3660, 'month', 122, 'Mar 2030'],
  ])('groups %i days by %s and loses no click', (days, expected, length, lastName) => {
    const { unit, bars } = chartOf(days);
    expect([unit, bars.length, bars.reduce((sum, { clicks }) => sum + clicks, 0)]).toEqual([
      expected,
      length,
      days,
    ]);
    expect(bars.filter(({ isFilling }) => isFilling)).toMatchObject([{ full: lastName }]);
  });

  it('names hours, and the day of a change, in the period’s zone', () => {
    const changes = ['2030-03-05T19:10:00.000Z'];
    const hours = [{ hour: '2030-03-05T19:00:00.000Z', clicks: 1, uniqueVisitors: 1 }];
    expect(chartOf(1, { hours, changes })).toMatchObject({
      unit: 'hour',
      bars: [{ full: '6 Mar, 00:30', hasChange: true }],
    });
    expect(chartOf(3, { changes }).bars.map(({ hasChange }) => hasChange)).toEqual([false, false, true]);
  });

  it('ends its scale on a round number with whole steps', () => {
    expect([0, 4, 5, 37, 41, 999, 1001].map(scaleTop)).toEqual([4, 4, 8, 40, 60, 1000, 1200]);
  });
});

describe('a period', () => {
  it('includes today', () => {
    expect(
      (['today', '7d', '12m'] as const).map((period) => dateOfDay(firstDay(period, dayOfDate(TODAY)))),
    ).toEqual([TODAY, '2030-02-28', '2029-04-01']);
  });

  it('is 30 days unless the address names a known one, or days', () => {
    const queries = ['', 'period=24h', 'period=constructor', 'period=7d&from=2030-01-01'];
    expect(queries.map((query) => askedIn(new URLSearchParams(query)))).toEqual([
      { period: '30d' },
      { period: '24h' },
      { period: '30d' },
      { from: '2030-01-01' },
    ]);
  });
});

it.each([
  ['lm.facebook.com', 'Facebook'],
  ['google.co.uk', 'Google'],
  ['mail.google.com', 'Gmail'],
  ['notfacebook.com', 'notfacebook.com'],
  ['facebook.com.example', 'facebook.com.example'],
])('the source of %s is %s', (referrer, source) => expect(sourceOf(referrer)).toBe(source));

it.each([
  ['bücher.example', true],
  ['пример.рф', true],
  ['日本語.example', true],
  ['pаypal.example', false],
  ['аррӏе.example', false],
])('the referrer %s is spelt out: %s', (domain, isSpelt) => {
  const stored = new URL(`https://${domain}`).hostname;
  expect(domainRow(stored, 1).name).toBe(isSpelt ? domain : stored);
});
