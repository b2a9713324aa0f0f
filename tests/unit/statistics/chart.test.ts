import { describe, expect, it } from 'vitest';
import { namesOf, scaleTop, seriesOf } from '$lib/ui/statistics/chart';
import { firstDay, periodOf, type Period } from '$lib/domain/statistics/periods';
import type { Statistics } from '$lib/domain/statistics/schema';
import { DAY_MS, HOUR_MS, isoTime } from '$lib/domain/time';

const NOW = Date.parse('2030-03-06T09:00:00Z');

/** Of a link that had two clicks on its first day and five in this hour. */
function series(period: Period, ageDays: number) {
  const createdAt = isoTime(NOW - ageDays * DAY_MS);
  const clicksByDay = [
    { date: '2030-03-06', clicks: 5 },
    { date: createdAt.slice(0, 10), clicks: 2 },
  ];
  const clicksByHour = Array.from({ length: 48 }, (_, ago) => ({
    hour: isoTime(NOW - ago * HOUR_MS),
    clicks: ago === 0 ? 5 : 0,
  }));
  return seriesOf({ period, statistics: { createdAt, clicksByDay, clicksByHour } as Statistics });
}

describe('the chart', () => {
  it('draws empty days and hours at zero, oldest first', () => {
    expect(series('7d', 3).bars.map(({ clicks }) => clicks)).toEqual([0, 0, 0, 2, 0, 0, 5]);
    expect(series('24h', 3).bars.map(({ clicks }) => clicks)).toEqual([...Array(23).fill(0), 5]);
  });

  it.each([
    [1, 'day', 7, '6 Mar 2030'],
    [59, 'day', 60, '6 Mar 2030'],
    [60, 'week', 10, 'Week of 4 Mar 2030'],
    [400, 'month', 15, 'Mar 2030'],
    [4000, 'year', 12, '2030'],
  ])('groups %i days by %s and loses no click', (ageDays, expected, length, lastName) => {
    const { unit, bars } = series('all', ageDays);
    expect([unit, bars.length]).toEqual([expected, length]);
    expect(bars.reduce((sum, { clicks }) => sum + clicks, 0)).toBe(7);
    expect(namesOf(unit, bars.at(-1)!.startMs).full).toBe(lastName);
  });

  it('ends its scale on a round number with whole steps', () => {
    expect([0, 4, 5, 37, 41, 999, 1001].map(scaleTop)).toEqual([4, 4, 8, 40, 60, 1000, 1200]);
  });
});

describe('a period', () => {
  it('includes today', () => {
    expect(firstDay('7d', NOW)).toBe('2030-02-28');
    expect(firstDay('all', NOW)).toBeUndefined();
  });

  it('is 30 days unless the address names a known one', () => {
    const queries = ['', '?period=24h', '?period=constructor'];
    expect(queries.map((query) => periodOf(new URL(`https://s.example/${query}`)))).toEqual([
      '30d',
      '24h',
      '30d',
    ]);
  });
});
