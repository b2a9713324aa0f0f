import { ShlinkApiClient } from '@shlinkio/shlink-js-sdk';
import type {
  ShlinkRedirectCondition,
  ShlinkShortUrlsListParams,
} from '@shlinkio/shlink-js-sdk/api-contract';
import { FetchHttpClient } from '@shlinkio/shlink-js-sdk/fetch';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { send } from '../../support/clients/http';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const longUrl = 'https://example.com/';
const SOON = { timeout: 10_000 };

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

const clientWith = (apiKey: string) =>
  new ShlinkApiClient(new FetchHttpClient(), { baseUrl: shrink.origin, apiKey });
const problem = (status: number, type: string, extras = {}) => ({
  status,
  type: `https://shlink.io/api/error/${type}`,
  ...extras,
});
const invalid = (field: string) => problem(400, 'invalid-data', { invalidElements: [field] });

async function newTeam() {
  const team = await workspaceOn(shrink);
  return { team, client: clientWith(team.keys.editor) };
}

test('takes a link with slashes through its life', async () => {
  const { client } = await newTeam();
  const shortCode = 'docs/install';
  const meta = {
    validSince: '2020-01-01T00:00:00+00:00',
    validUntil: '2999-01-01T00:00:00+00:00',
    maxVisits: 5,
  };
  const made = await client.createShortUrl({
    longUrl,
    customSlug: shortCode,
    title: 'Docs',
    tags: ['a'],
    ...meta,
  });
  expect(made).toEqual({
    shortCode,
    shortUrl: `${shrink.origin}/${shortCode}`,
    longUrl,
    dateCreated: expect.stringMatching(/^[\d-]+T[\d:]+\+00:00$/),
    visitsSummary: { total: 0, nonBots: 0, bots: 0 },
    tags: ['a'],
    meta,
    domain: null,
    title: 'Docs',
    crawlable: false,
    forwardQuery: true,
    hasRedirectRules: false,
  });
  expect(await client.getShortUrl(made)).toEqual(made);
  const edit = { longUrl: `${longUrl}new`, maxVisits: null, validUntil: null, crawlable: false };
  expect(await client.updateShortUrl(made, edit)).toMatchObject({
    title: 'Docs',
    meta: { ...meta, maxVisits: null, validUntil: null },
  });
  expect((await shrink.visit(`/${shortCode}?a=1`)).headers.location).toBe(`${longUrl}new?a=1`);
  await client.deleteShortUrl(made);
  await expect(client.getShortUrl(made)).rejects.toMatchObject(
    problem(404, 'short-url-not-found', { shortCode }),
  );
});

test('shapes a code, and finds a link again only for its own workspace', async () => {
  const { client, team } = await newTeam();
  const shaped = { longUrl, shortCodeLength: 12, pathPrefix: 'go/' };
  expect((await client.createShortUrl(shaped)).shortCode).toMatch(/^go\/\w{12}$/);
  const first = await client.createShortUrl({ longUrl, shortCodeLength: 5, title: 'Private' });
  expect(first.shortCode).toHaveLength(5);
  const again = async (by: ShlinkApiClient, fields = {}) =>
    (await by.createShortUrl({ longUrl, findIfExists: true, ...fields })).shortCode;
  expect(await again(client)).toBe(first.shortCode);
  expect(await again(client, { customSlug: first.shortCode })).toBe(first.shortCode);
  expect(await again(client, { tags: ['other'] })).not.toBe(first.shortCode);
  expect(await again((await newTeam()).client)).not.toBe(first.shortCode);

  const creator = clientWith(team.keys.creator);
  await client.createShortUrl({ longUrl: `${longUrl}titled`, title: 'Private' });
  const own = await creator.createShortUrl({ longUrl: `${longUrl}titled`, findIfExists: true });
  expect(own.title).toBeNull();
  expect(await creator.createShortUrl({ longUrl: own.longUrl, findIfExists: true })).toMatchObject({
    shortCode: own.shortCode,
    visitsSummary: null,
  });
});

test('lists, filters, orders and sums', async () => {
  const { client } = await newTeam();
  for (const [customSlug, tags] of Object.entries({
    pear: ['fruit', 'green'],
    apple: ['fruit'],
    kale: ['green'],
  }))
    await client.createShortUrl({ longUrl: longUrl + customSlug, customSlug, tags });
  await shrink.visit('/apple');
  await shrink.visit('/apple', { headers: { 'user-agent': 'Googlebot/2.1' } });
  const visitsSummary = { total: 2, nonBots: 1, bots: 1 };
  await expect
    .poll(async () => (await client.getVisitsOverview()).nonOrphanVisits, SOON)
    .toEqual(visitsSummary);

  const cases: [ShlinkShortUrlsListParams, string][] = [
    [{}, 'kale apple pear'],
    [{ orderBy: { field: 'dateCreated', dir: 'ASC' } }, 'pear apple kale'],
    [{ orderBy: { field: 'shortCode', dir: 'ASC' }, itemsPerPage: 1, page: '2' }, 'kale'],
    [{ orderBy: { field: 'visits', dir: 'DESC' }, itemsPerPage: 1 }, 'apple'],
    [{ tags: ['fruit', 'green'], itemsPerPage: -1 }, 'kale apple pear'],
    [{ tags: ['fruit', 'green'], tagsMode: 'all' }, 'pear'],
    [{ excludeTags: ['green'], domain: 'DEFAULT', excludePastValidUntil: true }, 'apple'],
    [{ searchTerm: 'kal', startDate: '2020-01-01T00:00:00+02:00' }, 'kale'],
    [{ endDate: '2020-01-01' }, ''],
  ];
  for (const [params, codes] of cases)
    expect(
      (await client.listShortUrls(params)).data.map(({ shortCode }) => shortCode).join(' '),
      JSON.stringify(params),
    ).toBe(codes);
  expect(await client.listShortUrls({ itemsPerPage: 2, page: '2' })).toMatchObject({
    data: [{ shortCode: 'pear' }],
    pagination: { currentPage: 2, pagesCount: 2, itemsPerPage: 2, itemsInCurrentPage: 1, totalItems: 3 },
  });

  expect((await client.tagsStats()).data[0]).toEqual({ tag: 'fruit', shortUrlsCount: 2, visitsSummary });
  await expect(client.editTag({ oldName: 'fruit', newName: 'green' })).rejects.toMatchObject(
    problem(409, 'tag-conflict'),
  );
  await expect(client.editTag({ oldName: 'no', newName: 'x' })).rejects.toMatchObject(
    problem(404, 'tag-not-found'),
  );
  await client.editTag({ oldName: 'fruit', newName: 'sweet' });
  await client.deleteTags(['green', 'unknown']);
  expect((await client.listTags()).data).toEqual(['sweet']);
});

test('sets the rules that Shrink can express, and hides none that Shlink cannot', async () => {
  const { client, team } = await newTeam();
  const link = await client.createShortUrl({ longUrl });
  const when = (
    type: ShlinkRedirectCondition['type'],
    matchValue: string | null,
    matchKey: string | null = null,
  ) => ({ type, matchKey, matchValue });
  const redirectRules = [
    { longUrl: `${longUrl}de`, conditions: [when('language', 'de'), when('query-param', '1', 'v')] },
    {
      longUrl: `${longUrl}ios`,
      conditions: [when('device', 'ios'), when('after-date', '2020-01-01T00:00:00+00:00')],
    },
  ];
  const stored = {
    defaultLongUrl: longUrl,
    redirectRules: redirectRules.map((rule, index) => ({ ...rule, priority: index + 1 })),
  };
  expect(await client.setShortUrlRedirectRules(link, { redirectRules })).toEqual(stored);
  const visit = await shrink.visit(`/${link.shortCode}?v=1`, { headers: { 'accept-language': 'de' } });
  expect(visit.headers.location).toBe(`${longUrl}de?v=1`);
  for (const conditions of [
    [when('ip-address', '192.0.2.1')],
    [when('device', 'chromeos')],
    [when('language', 'de'), when('language', 'en')],
  ])
    await expect(
      client.setShortUrlRedirectRules(link, { redirectRules: [{ longUrl, conditions }] }),
    ).rejects.toMatchObject(invalid('redirectRules'));
  expect(await client.getShortUrlRedirectRules(link)).toEqual(stored);

  const setOwn = (own: object) =>
    team.call('PATCH', `links/${link.shortCode}`, { rules: [{ url: longUrl, when: own }] });
  await setOwn({ country: ['DE', 'AT'], device: ['ios', 'android'] });
  expect((await client.getShortUrlRedirectRules(link)).redirectRules).toHaveLength(4);
  await setOwn({ weekday: ['mon'] });
  await expect(client.getShortUrlRedirectRules(link)).rejects.toMatchObject({ status: 501 });
});

test('keeps to the domains that a key may use', async () => {
  const { client, team } = await newTeam();
  const domain = 'a.example';
  await shrink.api('POST', '/api/v1/domains', { token: ADMIN_TOKEN, body: { origin: domain } });
  await expect(client.createShortUrl({ longUrl, domain })).rejects.toMatchObject({ status: 403 });
  await shrink.api('PATCH', `/api/v1/domains/${domain}`, {
    token: ADMIN_TOKEN,
    body: { workspaces: [team.id] },
  });
  const link = await client.createShortUrl({ longUrl, domain, customSlug: 'there' });
  expect(await client.getShortUrl(link)).toMatchObject({ domain, shortUrl: 'https://a.example/there' });
  await expect(client.getShortUrl({ shortCode: 'there' })).rejects.toMatchObject({ status: 404 });
  const there = await send(shrink.origin, '/rest/v2/short-urls/there', {
    headers: { host: domain, 'x-api-key': team.keys.viewer },
  });
  expect(there.body).toMatchObject({ shortCode: 'there', domain: null });

  const redirects = await clientWith(ADMIN_TOKEN).editDomainRedirects({
    domain,
    regular404Redirect: null,
    invalidShortUrlRedirect: longUrl,
  });
  expect(redirects).toEqual({
    baseUrlRedirect: null,
    regular404Redirect: longUrl,
    invalidShortUrlRedirect: longUrl,
  });
  expect((await client.listDomains()).data).toMatchObject([
    { isDefault: true },
    { domain, isDefault: false, redirects },
  ]);
});

test('refuses in Shlink’s words what is wrong, and what Shrink does not have', async () => {
  const { client } = await newTeam();
  const link = await client.createShortUrl({ longUrl, customSlug: 'taken' });
  for (const [call, refusal] of [
    [
      () => client.createShortUrl({ longUrl, customSlug: 'taken' }),
      problem(400, 'non-unique-slug', { customSlug: 'taken' }),
    ],
    [() => client.createShortUrl({ longUrl: 'javascript:1' }), invalid('longUrl')],
    [() => client.createShortUrl({ longUrl, validUntil: 'soon' }), invalid('validUntil')],
    [() => client.createShortUrl({ longUrl, crawlable: true }), invalid('crawlable')],
    [() => client.listShortUrls({ apiKeyName: 'x' }), invalid('apiKeyName')],
    [() => client.listShortUrls({ itemsPerPage: 1001 }), invalid('itemsPerPage')],
    [() => client.getShortUrlVisits(link), { status: 501, detail: expect.stringMatching(/analytics/) }],
    [() => client.deleteShortUrlVisits(link), { status: 501 }],
    [() => client.getOrphanVisits(), { status: 501 }],
    [() => client.mercureInfo(), problem(501, 'mercure-not-configured')],
    [() => clientWith('').listTags(), problem(401, 'missing-authentication')],
    [() => clientWith('wrong').listTags(), problem(401, 'invalid-api-key')],
  ] as const)
    await expect(call(), String(call)).rejects.toMatchObject(refusal);
  const unknown = await send(shrink.origin, '/rest/v4/tags');
  expect([unknown.status, unknown.headers['content-type']]).toEqual([404, 'application/problem+json']);
});

test('answers health without a key, a preflight, and a link in one step', async () => {
  expect(await clientWith('').health()).toMatchObject({ status: 'pass', version: '5.1.5' });
  expect((await send(shrink.origin, '/rest/health')).headers['content-type']).toBe('application/health+json');
  const headers = { origin: 'https://app.example', 'access-control-request-headers': 'x-api-key' };
  expect((await send(shrink.origin, '/rest/v3/tags', { method: 'OPTIONS', headers })).headers).toMatchObject({
    'access-control-allow-origin': '*',
    'access-control-allow-headers': 'x-api-key',
    'access-control-allow-methods': expect.stringContaining('PUT'),
  });
  const query = new URLSearchParams({ apiKey: ADMIN_TOKEN, longUrl, format: 'txt' });
  expect((await send(shrink.origin, `/rest/v1/short-urls/shorten?${query}`)).text).toMatch(
    /^http:\S+\/\w{7}$/,
  );
});
