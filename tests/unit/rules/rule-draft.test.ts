import fc from 'fast-check';
import { expect, test } from 'vitest';
import { locateFault, shareOf, toDraft, toRule, withConditions } from '$lib/ui/rules/draft';
import { tryOut } from '$lib/ui/rules/try-out';
import { DEVICES, WEEKDAYS, type Rule } from '$lib/domain/rules/types';

const BERLIN = 'Europe/Berlin';
const url = 'https://example.com/';

const zones = fc.constantFrom('UTC', BERLIN, 'Asia/Kolkata', 'America/St_Johns');
const listOf = <Item>(...items: Item[]) =>
  fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: 4 });
const instants = fc
  .date({ min: new Date(0), max: new Date('9999-12-31'), noInvalidDate: true })
  .map((date) => date.toISOString());
const times = fc.constantFrom('00:00', '06:30', '23:59');
const conditions = fc
  .record(
    {
      after: instants,
      before: instants,
      time: fc.record({ from: times, to: fc.oneof(times, fc.constant('24:00')) }),
      weekday: listOf(...WEEKDAYS),
      zone: zones,
      device: listOf(...DEVICES),
      language: listOf('de', 'pt-BR', 'zh-hant'),
      country: listOf('DE', 'AT', 'US'),
      referrer: listOf('example.com', 'www.example.org', 'xn--bcher-kva.example'),
      header: fc.record({ name: fc.constantFrom('X-Team', 'dnt'), contains: fc.string() }),
      query: fc.record(
        { name: fc.string({ minLength: 1 }), equals: fc.string() },
        { requiredKeys: ['name'] },
      ),
    },
    { requiredKeys: [] },
  )
  .filter((when) => Object.keys(when).length > 0);
const split = fc.array(fc.record({ url: fc.webUrl(), weight: fc.integer({ min: 1, max: 1e6 }) }), {
  minLength: 2,
  maxLength: 10,
});
const rules = fc.oneof(
  fc.record({ when: conditions, url: fc.webUrl() }),
  fc.record({ when: conditions, split }, { requiredKeys: ['split'] }),
);

test('any saved rule comes back from the editor unchanged', () => {
  const property = fc.property(rules, zones, (rule, zone) => {
    expect(toRule(toDraft(rule, zone), zone)).toEqual(rule);
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

test('a date keeps its repeated hour until it is changed, and is then read in the owner’s zone', () => {
  const draft = toDraft({ when: { after: '2030-10-27T01:30:15.000Z' }, url }, BERLIN);
  expect(toRule(draft, BERLIN).when).toEqual({ after: '2030-10-27T01:30:15.000Z' });
  draft.after.local = '2030-07-01T12:00';
  expect(toRule(draft, BERLIN).when).toEqual({ after: '2030-07-01T10:00:00.000Z' });
});

test('typed lists are tidied, and conditions that are not in use are left out', () => {
  const draft = {
    ...toDraft({ url }, BERLIN),
    country: 'de,at ch,',
    referrer: 'https://Example.org/',
    language: 'fr',
  };
  draft.conditions = ['country', 'referrer'];
  expect(toRule(draft, BERLIN).when).toEqual({ country: ['DE', 'AT', 'CH'], referrer: ['example.org'] });
});

test('the zone comes with the first condition on the clock and goes with the last', () => {
  const draft = toDraft({ when: { weekday: ['mon'] }, url }, BERLIN);
  expect(withConditions(toDraft({}, BERLIN), ['time'], BERLIN).zone).toBe(BERLIN);
  expect(withConditions(draft, ['weekday', 'time'], BERLIN).zone).toBe('');
  expect(withConditions({ ...draft, zone: BERLIN }, [], BERLIN).zone).toBe('');
});

test('a share is never rounded to all or nothing', () => {
  const shares = (...weights: (number | null)[]) =>
    weights.map((weight) => ({ url, weight })).map((part, _, parts) => shareOf(part, parts));
  expect(shares(2, 1)).toEqual(['66.7%', '33.3%']);
  expect(shares(1e6, 1)).toEqual(['>99.9%', '<0.1%']);
  expect(shares(null, null)).toEqual(['0%', '0%']);
});

test('a refused field finds its rule and control', () => {
  const plain = toDraft({ url }, BERLIN);
  const halves = toDraft({ split: [1, 2].map((weight) => ({ url, weight })) }, BERLIN);
  for (const [field, owner, control] of [
    ['rules[0].url', plain.parts[0], 'url'],
    ['rules[1].split[1].weight', halves.parts[1], 'weight'],
    ['rules[1].when.time.to', halves, 'time.to'],
    ['rules[1].when.time', halves, 'time.from'],
    ['rules[0].when.country[2]', plain, 'country'],
    ['rules[0].when', plain, ''],
    ['rules', undefined, undefined],
  ] as const) {
    const fault = locateFault([plain, halves], field, 'No.');
    expect(fault?.owner, field).toBe(owner);
    expect(fault?.control, field).toBe(control);
  }
});

const VISITOR = {
  time: '2030-01-07T23:00',
  device: 'Macintosh',
  language: 'de-AT',
  country: 'at',
  referrer: 'news.example.org/today',
  header: 'X-Team: a:Blue',
  query: '?ref=poster',
  drawPercent: 0,
};

test('a made-up visitor meets every kind of condition', () => {
  const when: Rule['when'] = {
    time: { from: '22:00', to: '22:01' },
    weekday: ['mon'],
    device: ['macos'],
    language: ['de'],
    country: ['AT'],
    referrer: ['example.org'],
    header: { name: 'x-team', contains: 'a:blue' },
    query: { name: 'ref', equals: 'poster' },
  };
  expect(tryOut({ url, rules: [{ when, url: 'example.com/hit' }] }, VISITOR, BERLIN)).toMatchObject({
    value: { choice: { url: 'https://example.com/hit', matchedRule: 0 } },
  });
});

test.each<[Rule, string]>([
  [{ url }, 'a condition'],
  [{ when: { weekday: ['mon'], zone: 'Europe/Ber' }, url }, 'a known time zone'],
  [{ when: { after: '' }, url }, 'a date'],
  [{ when: { device: ['ios'] }, url: '' }, 'a web address'],
])('the half-written rule %j is not tried, for it needs %s', (rule, lack) => {
  expect(tryOut({ url, rules: [rule] }, VISITOR, BERLIN)).toMatchObject({
    message: expect.stringContaining(`Rule 1 needs ${lack}`),
  });
});
