import { describe, expect, test } from 'vitest';
import { flowOf } from '$lib/ui/rules/flow';
import type { Conditions, Rule } from '$lib/domain/rules/types';
import { describeConditions, describeShares } from '$lib/domain/rules/words';

const url = 'https://example.com/';
const night = { from: '22:00', to: '06:00' };

describe('a condition in words', () => {
  test.each<[Conditions, string]>([
    [{ after: '2027-01-01T00:30:00+01:00' }, 'It is 31 December 2026, 23:30 (UTC) or later'],
    [{ before: '2027-03-01T09:00:30Z' }, 'It is before 1 March 2027, 09:00:30 (UTC)'],
    [
      { time: night, zone: 'America/New_York' },
      'The time is between 22:00 and 06:00 the next day (New York time)',
    ],
    [{ time: { from: '18:00', to: '00:00' } }, 'The time is between 18:00 and midnight (UTC)'],
    [
      { time: { from: '09:00', to: '17:00' }, zone: 'Etc/GMT+5' },
      'The time is between 09:00 and 17:00 (UTC-5)',
    ],
    [{ weekday: ['sun', 'sat'], zone: 'US/Eastern' }, 'It is Saturday or Sunday (US/Eastern time)'],
    [{ weekday: ['fri', 'mon', 'tue', 'wed', 'thu'] }, 'It is a day from Monday to Friday (UTC)'],
    [{ weekday: ['mon', 'tue', 'wed', 'fri'] }, 'It is Monday, Tuesday, Wednesday or Friday (UTC)'],
    [{ device: ['ios', 'macos'] }, 'The device is an iPhone or iPad, or a Mac'],
    [
      { language: ['de', 'pt-br', 'qq', 'x-1'] },
      'The browser’s first language is German, Brazilian Portuguese, qq or x-1',
    ],
    [{ country: ['DE', 'AT', 'DE', 'XX'] }, 'The country is Germany, Austria or XX'],
    [
      { referrer: ['a.example', 'b.example'] },
      'The link was clicked on a.example or b.example (subdomains too)',
    ],
    [{ header: { name: 'X-App', contains: 'beta' } }, 'The browser’s “X-App” header contains “beta”'],
    [{ query: { name: 'v', equals: '' } }, 'The short link is opened with “?v=”'],
    [{ query: { name: 'v' } }, 'The short link is opened with “?v”, with any value or none'],
  ])('%j reads "%s"', (when, text) => {
    expect(describeConditions(when).map((words) => words.text)).toEqual([text]);
  });

  test("a date is shown in the reader's zone, whatever the rule's", () => {
    const [words] = describeConditions(
      { before: '2027-01-01T00:00:00Z', zone: 'Asia/Tokyo' },
      'Asia/Kathmandu',
    );
    expect(words).toEqual({ name: 'before', text: 'It is before 1 January 2027, 05:45 (Kathmandu time)' });
  });
});

test.each([
  [
    [3, 1],
    ['75%', '25%'],
  ],
  [
    [1, 2],
    ['33.3%', '66.7%'],
  ],
  [
    [1, 9999],
    ['<0.1%', '>99.9%'],
  ],
])('the weights %j are the shares %j', (weights, shares) => {
  expect(describeShares(weights.map((weight) => ({ weight })))).toEqual(shares);
});

describe('the flow', () => {
  test.each<[Conditions, Conditions, boolean]>([
    [{ device: ['mobile'] }, { device: ['ios'], country: ['DE'] }, true],
    [{ device: ['ios'], country: ['DE'] }, { device: ['ios'] }, false],
    [{ device: ['ios', 'android'] }, { device: ['mobile'] }, false],
    [{ language: ['de'] }, { language: ['de-AT'] }, true],
    [{ language: ['fi'] }, { language: ['fil'] }, false],
    [{ referrer: ['example.com'] }, { referrer: ['www.example.com'] }, true],
    [{ referrer: ['example.com'] }, { referrer: ['notexample.com'] }, false],
    [{ time: night }, { time: { from: '23:00', to: '00:00' } }, true],
    [{ time: night }, { time: { from: '05:00', to: '23:00' } }, false],
    [{ time: night }, { time: night, zone: 'Asia/Tokyo' }, false],
    [{ before: '2028-01-01T00:00:00Z' }, { before: '2027-01-01T00:00:00Z' }, true],
    [{ after: '2028-01-01T00:00:00Z' }, { after: '2027-01-01T00:00:00Z' }, false],
    [{ query: { name: 'v' } }, { query: { name: 'v', equals: '1' } }, true],
    [{ query: { name: 'v', equals: '' } }, { query: { name: 'v' } }, false],
  ])('after %j, a rule for %j is never reached: %s', (first, second, covered) => {
    const steps = flowOf({ url, rules: [first, second].map((when) => ({ when, url })) }, null);
    expect(steps.map((step) => step.coveredBy)).toEqual([null, covered ? 0 : null, null]);
  });

  const split = ['a', 'ab', 'ab#top'].map((path) => ({ url: url + path, weight: 1 }));
  const rules: Rule[] = [{ when: { country: ['DE'] }, url }, { split }, { when: { device: ['ios'] }, url }];

  test('nothing is reached after a split of everyone, not even the fallback', () => {
    expect(flowOf({ url, rules }, null).map((step) => step.coveredBy)).toEqual([null, null, 1, 1]);
  });

  test.each([
    ['a', 0],
    ['ab?from=mail', 1],
    ['ab?from=mail#top', 2],
  ])('a visitor sent to %s lands on part %i of the split', (path, part) => {
    const conditions = [{ country: false }, {}, { device: true }];
    const steps = flowOf({ url, rules }, { conditions, matchedRule: 1, destination: url + path });
    expect(steps.map((step) => step.state)).toEqual(['passed', 'taken', 'unasked', 'unasked']);
    const landed = steps.flatMap((step) => step.targets).filter((target) => target.landed);
    expect(landed.map((target) => target.url)).toEqual([split[part]?.url]);
  });
});
