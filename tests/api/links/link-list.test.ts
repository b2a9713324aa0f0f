import { afterAll, beforeAll, expect, test } from 'vitest';
import type { LinkList } from '$lib/domain/links/link-list';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const token = ADMIN_TOKEN;
let shrink: Shrink;

beforeAll(async () => {
  shrink = await startShrink();
  const rules = [{ when: { device: ['ios'] }, url: 'https://apps.example/store' }];
  for (const body of [
    { customAlias: 'Menu', url: 'https://example.com/lunch', tags: ['Food'] },
    { customAlias: 'trip', url: 'https://münchen.example/Straße', title: 'Summer MENU', tags: ['travel'] },
    { customAlias: 'app', url: 'https://example.com/menus?a=1', tags: ['food', 'seafood'], rules },
  ]) {
    await shrink.api('POST', '/api/v1/shorten', { body });
    await shrink.clock.advance(1000);
  }
});
afterAll(() => shrink.stop());

async function list(server: Shrink, query: Record<string, string>): Promise<LinkList> {
  const reply = await server.api('GET', `/api/v1/links?${new URLSearchParams(query)}`, { token });
  expect(reply.status).toBe(200);
  return JSON.parse(reply.text).data;
}

const codesOf = ({ links }: LinkList) => links.map(({ code }) => code);

test.each<[Record<string, string>, string[]]>([
  [{}, ['app', 'trip', 'Menu']],
  [{ search: 'mEnU' }, ['Menu', 'app', 'trip']],
  [{ search: 'LUNCH' }, ['Menu']],
  [{ search: 'summer m' }, ['trip']],
  [{ search: 'München' }, ['trip']],
  [{ search: 'straße' }, ['trip']],
  [{ search: 'munchen STRASSE' }, ['trip']],
  [{ search: 'ménu  summer' }, ['trip']],
  [{ search: 'summer lunch' }, []],
  [{ search: 'Menu' }, ['Menu', 'app', 'trip']],
  [{ search: 'Menu', tag: 'travel' }, ['trip']],
  [{ search: 'https://other.example/trip' }, []],
  [{ search: 'apps.example' }, ['app']],
  [{ search: 's?a=' }, ['app']],
  [{ search: '.*' }, []],
  [{ tag: 'FOOD' }, ['app', 'Menu']],
  [{ tag: 'foo' }, []],
  [{ tag: 'food', search: 'lunch' }, ['Menu']],
])('%j finds %j', async (query, codes) => {
  const page = await list(shrink, query);
  expect(codesOf(page)).toEqual(codes);
  expect(page).toMatchObject({ total: codes.length, totalIsExact: true, nextCursor: null });
});

test.each([
  'http://HOST/Menu',
  'https://HOST/menu/',
  'HOST/Menu+',
  '<http://HOST/Menu?utm_source=mail>',
  'http://HOST/Menu.',
  'HOST/preview/Menu',
  'http://HOST/-/manage/Menu#token',
  '/-/stats/M%65nu?period=7d',
])('the pasted short link %s finds that link', async (pasted) => {
  const search = pasted.replace('HOST', new URL(shrink.origin).host);
  expect(codesOf(await list(shrink, { search }))).toEqual(['Menu']);
});

test.each(['newest', 'clicks'])('by %s, the exact code comes first and only once', async (sort) => {
  const seen: string[] = [];
  for (let cursor: string | null = ''; cursor !== null;) {
    const page: LinkList = await list(shrink, { search: 'Menu', sort, limit: '1', cursor });
    expect([page.links.length, page.total]).toEqual([1, 3]);
    seen.push(...codesOf(page));
    cursor = page.nextCursor;
  }
  expect(seen).toEqual(['Menu', 'app', 'trip']);
});

test('every page of a search gives the same total', async () => {
  const first = await list(shrink, { search: 'menu', limit: '2' });
  const second = await list(shrink, { search: 'menu', limit: '2', cursor: first.nextCursor! });
  expect([first.total, second.total, codesOf(second), second.nextCursor]).toEqual([3, 3, ['trip'], null]);
});

test('only the admin lists links', async () => {
  expect((await shrink.api('GET', '/api/v1/links')).status).toBe(401);
  expect((await shrink.api('GET', '/api/v1/links', { token: 'a'.repeat(48) })).status).toBe(401);
});

test('bad input is refused by its name', async () => {
  const { nextCursor } = await list(shrink, { limit: '1' });
  const queries = ['limit=0', 'limit=1001', 'limit=x', 'sort=old', 'cursor=x', 'serach=a'];
  for (const query of [...queries, `cursor=${nextCursor}&sort=clicks`]) {
    const { status, text } = await shrink.api('GET', `/api/v1/links?${query}`, { token });
    expect([status, JSON.parse(text).field]).toEqual([400, query.split('=')[0]]);
  }
});

test.each(['newest', 'clicks'])('paging by %s misses and repeats nothing as links go', async (sort) => {
  const server = await shrinkForTest();
  const rows = Array.from({ length: 40 }, (_, index) => ({ code: `l${index + 10}`, clicks: index % 3 }));
  const lines = rows.map(
    ({ code, clicks }) => `${code},https://example.com/,,2024-03-01 10:20:30,,${clicks}`,
  );
  await fetch(`${server.origin}/api/v1/import`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
    body: ['keyword,url,title,timestamp,ip,clicks', ...lines].join('\n'),
  });
  rows.reverse();
  if (sort === 'clicks') rows.sort((one, another) => another.clicks - one.clicks);

  const seen: string[] = [];
  for (let cursor: string | null = ''; cursor !== null;) {
    const page: LinkList = await list(server, { sort, limit: '7', cursor });
    seen.push(...codesOf(page));
    // The link at which the cursor stands.
    await server.api('DELETE', `/api/v1/links/${seen.at(-1)}`, { token });
    cursor = page.nextCursor;
  }
  expect(seen).toEqual(rows.map(({ code }) => code));
});
