import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { DEVICES, WEEKDAYS } from '$lib/domain/rules/types';
import { startShrink, type Shrink } from '../../support/server';

const at = (name: string | number) => `https://example.com/${name}`;
const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_1 like Mac OS X) AppleWebKit/605.1.15 Version/18.1 Mobile/15E148 Safari/604.1';
const IOS_RULE = { when: { device: ['ios'] }, url: at('ios') };
const SPLIT = {
  split: [
    { url: at('a'), weight: 3 },
    { url: at('b'), weight: 1 },
  ],
};

let fast: Shrink;
let route: Shrink;
const setClocks = (time: string | number) => Promise.all([fast.clock.set(time), route.clock.set(time)]);
beforeAll(async () => {
  fast = await startShrink({ TRUST_PROXY: 'loopback', COUNTRY_HEADER: 'x-country' });
  route = await startShrink(fast.env, { fastPath: false });
  await setClocks('2040-01-01T12:00:00Z');
});
afterAll(() => Promise.all([fast.stop(), route.stop()]));

const edit = (link: { code: string; manageToken: string }, body: object) =>
  fast.api('PATCH', `/api/v1/links/${link.code}`, { token: link.manageToken, body });
const peek = async (path: string, headers = {}) =>
  (await fast.api('GET', `/api/v1/peek/${path}`, { headers })).body.data;

it('the first rule whose conditions all hold wins, and peek says why', async () => {
  const { code } = await fast.shorten({
    url: at('else'),
    forward_query: true,
    rules: [
      { when: { device: ['ios'], country: ['de'] }, url: 'example.com/de' },
      IOS_RULE,
      { when: { header: { name: 'User-Agent', contains: 'IPHONE' } }, url: at('never') },
    ],
  });
  expect(await peek(`${code}?x=1`, { 'user-agent': IPHONE })).toMatchObject({
    originalUrl: at('else'),
    currentDestination: at('ios?x=1'),
    matchedRule: 1,
    conditions: [{ device: true, country: false }, { device: true }, { header: true }],
  });
  const go = async (headers: object) => (await fast.visit(`/${code}?x=1`, { headers })).headers.location;
  const german = { 'user-agent': IPHONE, 'x-country': 'DE' };
  expect([await go(german), await go(german), await go({})]).toEqual([
    at('de?x=1'),
    at('de?x=1'),
    at('else?x=1'),
  ]);
  await expect
    .poll(async () => (await fast.api('GET', `/api/v1/stats/${code}`)).body.data.destinations)
    .toEqual([
      { url: at('de'), clicks: 2 },
      { url: at('else'), clicks: 1 },
    ]);
});

it.each([
  [{ ...IOS_RULE, url: 'javascript:alert(1)' }, 'url'],
  [{ ...IOS_RULE, url: 'http://10.0.0.1/' }, 'url'],
  [{ when: IOS_RULE.when }, 'url'],
  [{ url: at('x') }, 'when'],
  [{ ...IOS_RULE, when: { zone: 'UTC' } }, 'when'],
  [{ ...IOS_RULE, ...SPLIT }, 'split'],
  [{ split: [SPLIT.split[0], { url: 'https://me:pw@example.com/', weight: 1 }] }, 'split[1].url'],
  [{ split: [SPLIT.split[0], { url: at('b'), weight: 0 }] }, 'split[1].weight'],
  [{ split: Array(11).fill(SPLIT.split[0]) }, 'split'],
  ...(
    [
      [{ devise: ['ios'] }, 'devise'],
      [{ device: [] }, 'device'],
      [{ device: ['tv'] }, 'device[0]'],
      [{ country: ['DE', 'UK'] }, 'country[1]'],
      [{ language: ['german!'] }, 'language[0]'],
      [{ referrer: ['example.com/page'] }, 'referrer[0]'],
      [{ time: { from: '25:00', to: '06:00' } }, 'time.from'],
      [{ time: { from: '06:00', to: '06:00' } }, 'time.to'],
      [{ weekday: ['mon'], zone: 'Mars/Olympus' }, 'zone'],
      [{ after: '2030-01-01T00:00:00' }, 'after'],
      [{ after: '2030-01-02T00:00:00Z', before: '2030-01-01T00:00:00Z' }, 'before'],
      ...['Cookie', 'Authorization', 'X-Forwarded-For', 'X-Real-IP', 'CF-Connecting-IP', 'X-Api-Key'].map(
        (name) => [{ header: { name, contains: 'a' } }, 'header.name'],
      ),
    ] as [object, string][]
  ).map(([when, field]) => [{ ...IOS_RULE, when }, `when.${field}`]),
])('the rule %j is refused, naming %s', async (rule, field) => {
  const { status, body } = await fast.api('POST', '/api/v1/shorten', {
    body: { url: at('else'), rules: [IOS_RULE, rule] },
  });
  expect([status, body.field, body.message]).toEqual([
    400,
    `rules[1].${field}`,
    expect.stringMatching(/^Rule 2: /),
  ]);
});

it('too many rules, too long ones and a permanent redirect are refused', async () => {
  const link = await fast.shorten({ rules: [IOS_RULE] });
  expect((await edit(link, { rules: Array(21).fill(IOS_RULE) })).body.field).toBe('rules');
  expect(
    (await edit(link, { rules: Array(9).fill({ ...IOS_RULE, url: at('x'.repeat(8000)) }) })).body.field,
  ).toBe('rules');
  expect((await edit(link, { redirect_status: 301 })).body.field).toBe('redirect_status');
  expect((await edit(link, { redirect_status: 301, rules: null })).status).toBe(200);
  expect((await edit(link, { rules: [IOS_RULE] })).body.field).toBe('rules');
});

it('rule changes enter the history, and a lock freezes the rules', async () => {
  const link = await fast.shorten({ url: at('else') });
  for (const rules of [[IOS_RULE], [{ url: 'example.com/ios', when: IOS_RULE.when }], [SPLIT]])
    await edit(link, { rules });
  expect((await peek(link.code)).history).toMatchObject([
    { url: at('else'), rules: [IOS_RULE] },
    { rules: [] },
  ]);
  await edit(link, { locked: true });
  expect((await edit(link, { rules: null })).body).toMatchObject({ reason: 'locked', field: 'rules' });
  expect((await edit(link, { rules: [SPLIT] })).status).toBe(200);
});

it('a gate hides the rules, follows them, and keeps its past destinations out of the statistics', async () => {
  const link = await fast.shorten({ rules: [IOS_RULE], max_clicks: 5 });
  const headers = { 'user-agent': IPHONE };
  expect(await peek(link.code, headers)).toMatchObject({ rules: null, matchedRule: null, conditions: null });
  expect((await fast.api('GET', `/api/v1/expand/${link.code}`, { headers })).body.data.originalUrl).toBe(
    at('ios'),
  );
  const destinations = async (token?: string) =>
    (await fast.api('GET', `/api/v1/stats/${link.code}`, { token })).body.data.destinations;
  await expect.poll(() => destinations(link.manageToken)).toEqual([{ url: at('ios'), clicks: 1 }]);
  expect(await destinations()).toBeNull();
  await edit(link, { rules: null, max_clicks: null });
  expect(await destinations()).toEqual([{ url: 'other', clicks: 1 }]);
});

it('a split keeps each visitor on one side for the day, on any server and without a cookie', async () => {
  const { code } = await fast.shorten({ rules: [SPLIT] });
  const sides = (server: Shrink) =>
    Promise.all(
      Array.from({ length: 200 }, async (_, index) => {
        const { headers } = await server.visit(`/${code}`, {
          headers: { 'x-forwarded-for': `192.0.2.${index}` },
        });
        return headers['set-cookie'] ?? headers.location;
      }),
    );
  await setClocks('2040-01-02T00:01:00Z');
  const morning = await sides(fast);
  expect(new Set(morning)).toEqual(new Set([at('a'), at('b')]));
  // The link's id is random, and this is six standard deviations.
  expect(Math.abs(morning.filter((side) => side === at('a')).length - 150)).toBeLessThan(37);
  await setClocks('2040-01-02T23:50:00Z');
  expect(await sides(route)).toEqual(morning);
  await setClocks('2040-01-03T00:01:00Z');
  expect(await sides(fast)).not.toEqual(morning);
});

it('peek, the preview, the fast path and the route always agree', async () => {
  const some = <T>(...values: T[]) => fc.subarray(values, { minLength: 1 });
  const hour = fc.nat(23).map((value) => `${String(value).padStart(2, '0')}:00`);
  const condition = fc.oneof(
    fc.record({ before: fc.constant('2040-07-01T00:00:00Z') }),
    fc.record({
      time: fc.record({ from: hour, to: fc.constant('11:30') }),
      zone: fc.constantFrom('Asia/Kolkata', 'Europe/Berlin'),
    }),
    fc.record({ weekday: some(...WEEKDAYS) }),
    fc.record({ device: some(...DEVICES) }),
    fc.record({ language: some('de', 'en-GB') }),
    fc.record({ country: some('DE', 'US') }),
    fc.record({ referrer: some('news.example', 'example.org') }),
    fc.record({ header: fc.constant({ name: 'X-Mode', contains: 'Dark' }) }),
    fc.record({ query: fc.constantFrom({ name: 'a' }, { name: 'a', equals: "ü '" }) }),
  );
  const when = fc
    .array(condition, { minLength: 1, maxLength: 2 })
    .map((parts) => Object.assign({}, ...parts));
  const rules = fc
    .array(fc.tuple(when, fc.boolean()), { minLength: 1, maxLength: 5 })
    .map((list) =>
      list.map(([when, splits], index) => (splits ? { when, ...SPLIT } : { when, url: at(index) })),
    );
  const headers = fc.record({
    'user-agent': fc.constantFrom(IPHONE, 'Mozilla/5.0 (Windows NT 10.0)', 'curl/8'),
    'accept-language': fc.constantFrom(undefined, 'de-AT', 'fr;q=0.1,en-GB'),
    'x-forwarded-for': fc.ipV4(),
    'x-country': fc.constantFrom(undefined, 'DE'),
    'x-mode': fc.constantFrom(undefined, 'very dark'),
    referer: fc.constantFrom(undefined, 'https://www.news.example/', 'https://notexample.org/'),
  });
  const query = fc.constantFrom('', '?a', "?a=%C3%BC+'", '??a', '?b=%FF&a=1');
  // Ten minutes past the hour, so that no window ends between two requests.
  const time = fc.nat(365 * 24).map((hours) => Date.parse('2040-02-01T00:10:00Z') + hours * 3_600_000);

  const deciders = new Set();
  const agree = fc.asyncProperty(
    rules,
    headers,
    query,
    time,
    fc.boolean(),
    async (rules, headers, query, time, forward_query) => {
      await setClocks(time);
      const { code } = await fast.shorten({ url: at('else'), rules, forward_query });
      const { currentDestination, matchedRule, conditions } = await peek(code + query, headers);
      for (const server of [fast, route])
        expect((await server.visit(`/${code}${query}`, { headers })).headers.location).toBe(
          currentDestination,
        );
      const page = await fast.visit(`/preview/${code}${query}`, { headers });
      expect(page.text).toContain(`name="shown" value="${currentDestination.replaceAll('&', '&amp;')}"`);
      expect(conditions.findIndex((each: object) => Object.values(each).every(Boolean))).toBe(
        matchedRule ?? -1,
      );
      deciders.add(matchedRule);
    },
  );
  await fc.assert(agree, { seed: 5, numRuns: 80 });
  expect([...deciders]).toEqual(expect.arrayContaining([null, 0, 1, 2]));
});
