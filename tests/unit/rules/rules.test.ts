import { describe, expect, it } from 'vitest';
import { chooseDestination } from '$lib/domain/rules/choose';
import { drawFor } from '$lib/domain/rules/draw';
import { devicesOf, preferredLanguage } from '$lib/domain/rules/traits';
import type { Conditions, Visitor } from '$lib/domain/rules/types';

const NOBODY: Visitor = {
  now: 0,
  devices: () => [],
  language: () => null,
  country: () => null,
  referrer: () => null,
  header: () => undefined,
  query: () => new URLSearchParams(),
  draw: () => 0,
};

function holds(when: Conditions, visitor: Partial<Visitor>): boolean {
  return (
    chooseDestination({ url: 'else', rules: [{ when, url: 'then' }] }, { ...NOBODY, ...visitor }).url ===
    'then'
  );
}
const holdsAt = (when: Conditions, ...times: string[]) =>
  times.map((time) => holds(when, { now: Date.parse(`${time}Z`) }));

describe('time', () => {
  it('a window passes midnight, with its start and without its end', () => {
    const times = ['21:59:59', '22:00', '23:59', '00:00', '05:59:59', '06:00', '12:00'].map(
      (time) => `2030-01-01T${time}`,
    );
    expect(holdsAt({ time: { from: '22:00', to: '06:00' } }, ...times)).toEqual([
      false,
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  const BERLIN = { time: { from: '02:00', to: '03:00' }, zone: 'Europe/Berlin' };

  it('the hour that spring skips never comes, and the next day it is an hour earlier in UTC', () => {
    const times = ['30T01:30', '31T00:59', '31T01:00', '31T01:30'].map((time) => `2030-03-${time}`);
    expect(holdsAt(BERLIN, ...times, '2030-04-01T00:30')).toEqual([true, false, false, false, true]);
  });

  it('the hour that autumn repeats holds twice', () => {
    const times = ['26T23:59', '27T00:00', '27T00:59', '27T01:00', '27T01:59', '27T02:00'].map(
      (time) => `2030-10-${time}`,
    );
    expect(holdsAt(BERLIN, ...times)).toEqual([false, true, true, true, true, false]);
  });

  it.each([
    ['Asia/Kolkata', '03:29', '03:30'],
    ['Asia/Kathmandu', '03:14', '03:15'],
    ['America/St_Johns', '12:29', '12:30'],
  ])('nine o’clock in %s is after %s and at %s UTC', (zone, ...times) => {
    expect(
      holdsAt({ time: { from: '09:00', to: '10:00' }, zone }, ...times.map((time) => `2030-01-15T${time}`)),
    ).toEqual([false, true]);
  });

  it('the weekday is the zone’s', () => {
    const times = ['2030-01-06T18:29', '2030-01-06T18:30', '2030-01-07T18:30'];
    expect(holdsAt({ weekday: ['mon'], zone: 'Asia/Kolkata' }, ...times)).toEqual([false, true, false]);
  });

  it('“before” hands over to “after” with no gap and no overlap', () => {
    const times = ['2029-12-31T23:59:59.999', '2030-01-01T00:00'];
    expect(holdsAt({ before: '2030-01-01T00:00:00Z' }, ...times)).toEqual([true, false]);
    expect(holdsAt({ after: '2030-01-01T00:00:00Z' }, ...times)).toEqual([false, true]);
  });
});

it.each([
  ['de-AT,de;q=0.9,en;q=0.8', true],
  ['en;q=0.5, DE ; q=0.9', true],
  ['*, de;q=0.1', true],
  ['de;q=0.7,fr;q=0.7', true],
  ['fr;q=oops,de;q=0.2', true],
  ['en-US,de;q=0.9', false],
  ['de;q=0', false],
  ['den', false],
  ['', false],
])('for the language de, the header “%s” gives %s', (header, expected) => {
  expect(holds({ language: ['de'] }, { language: () => preferredLanguage(header) })).toBe(expected);
});

it('a regional tag does not match the whole language', () => {
  expect(
    ['pt-br', 'pt', 'pt-pt'].map((tag) => holds({ language: ['pt-BR'] }, { language: () => tag })),
  ).toEqual([true, false, false]);
});

it.each([
  ['example.com', true],
  ['a.b.example.com', true],
  ['notexample.com', false],
  ['my-example.com', false],
  ['example.com.evil.example', false],
  ['example.co', false],
  [null, false],
])('for the referrer example.com, %s gives %s', (host, expected) => {
  expect(holds({ referrer: ['example.com'] }, { referrer: () => host })).toBe(expected);
});

it.each([
  ['(iPhone; CPU iPhone OS 18_1 like Mac OS X) Mobile/15E148', 'ios,mobile'],
  ['(Linux; Android 10; K) Chrome/131 Safari', 'android,mobile'],
  ['(Windows NT 10.0; Win64; x64)', 'windows,desktop'],
  ['(Macintosh; Intel Mac OS X 10_15_7)', 'macos,desktop'],
  ['(X11; Linux x86_64; rv:133.0)', 'linux,desktop'],
  ['(X11; CrOS x86_64 14541.0.0)', 'desktop'],
  ['curl/8.5.0', ''],
])('the agent %s is %s', (agent, devices) => {
  expect(devicesOf(agent).join()).toBe(devices);
});

it.each([
  [{ name: 'ref' }, 'ref', true],
  [{ name: 'ref', equals: 'a b' }, 'ref=x&ref=a+b', true],
  [{ name: 'ref', equals: '' }, 'ref=x', false],
  [{ name: 'ref' }, 'Ref=x', false],
])('the query condition %j on ?%s gives %s', (query, given, expected) => {
  expect(holds({ query }, { query: () => new URLSearchParams(given) })).toBe(expected);
});

it('a split gives each part the share of its weight', () => {
  const link = {
    url: 'else',
    rules: [
      {
        split: [
          { url: 'a', weight: 3 },
          { url: 'b', weight: 1 },
        ],
      },
    ],
  };
  const urls = [0, 0.749, 0.75, 0.999].map(
    (draw) => chooseDestination(link, { ...NOBODY, draw: () => draw }).url,
  );
  expect(urls).toEqual(['a', 'a', 'b', 'b']);
});

it('neighbouring addresses draw evenly, and independently on the next day and on another link', () => {
  const cells = Array(8).fill(0);
  for (let host = 0; host < 40_000; host++) {
    const side = (day: number, linkId: string) =>
      Number(drawFor(day, linkId, 'agent', `10.0.${host >> 8}.${host & 255}`) < 0.5);
    cells[4 * side(20_000, 'aaaaaaaa') + 2 * side(20_001, 'aaaaaaaa') + side(20_000, 'aaaaaaab')]++;
  }
  expect(cells.filter((count) => Math.abs(count - 5000) > 250)).toEqual([]);
});
