import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import type { Reply } from '../../support/clients/http';
import { startShrink, type Shrink } from '../../support/server';

const UNUSUAL_ALIASES = [
  '메뉴',
  'café',
  'me',
  'docs',
  '_apple',
  '-a',
  'apiary',
  'v1.2',
  'a.html',
  'constructor',
];
const target = (alias: string) => `https://example.com/${encodeURIComponent(alias)}`;

let fast: Shrink;
let route: Shrink;
beforeAll(async () => {
  fast = await startShrink();
  route = await startShrink(fast.env, { fastPath: false });
  for (const customAlias of ['menu', 'Upper', ...UNUSUAL_ALIASES]) {
    await fast.shorten({ url: target(customAlias), customAlias });
  }
  await fast.shorten({ customAlias: 'old', ttl_seconds: 60 });
  for (const server of [fast, route]) await server.clock.advance(61_000);
});
afterAll(() => Promise.all([fast.stop(), route.stop()]));

/** Everything that a visitor or a cache acts on. */
function essence({ status, headers }: Reply) {
  const names = ['location', 'cache-control', 'content-type', 'referrer-policy', 'x-content-type-options'];
  return { status, ...Object.fromEntries(names.map((name) => [name, headers[name]])) };
}

const CASES: [method: string, path: string, status: number, alias?: string][] = [
  ['GET', '/menu', 302, 'menu'],
  ['HEAD', '/menu', 302, 'menu'],
  ['GET', '/menu?utm_source=x', 302, 'menu'],
  ['GET', '/menu/', 302, 'menu'],
  ['GET', '/menu.', 302, 'menu'],
  ['GET', '/menu)', 302, 'menu'],
  ['GET', '/menu%20', 302, 'menu'],
  ['GET', '/Menu', 302, 'menu'],
  ['GET', '/MENU).', 302, 'menu'],
  ['GET', '/%6Denu', 302, 'menu'],
  ['GET', '/Upper', 302, 'Upper'],
  ['GET', '/cafe\u0301', 302, 'café'],
  ...UNUSUAL_ALIASES.map((alias): [string, string, number, string] => ['GET', `/${alias}`, 302, alias]),
  ['GET', '/upper', 302, 'Upper'],
  ['GET', '/unknown', 404],
  ['HEAD', '/unknown', 404],
  ['GET', '/__proto__', 404],
  ['GET', '/a%00b', 404],
  ['GET', '/menu%2Fx', 404],
  ['GET', '/%256Denu', 404],
  ['GET', `/${'a'.repeat(65)}`, 404],
  ['GET', '/old', 410],
  ['HEAD', '/old', 410],
];

describe('the fast path and the route', () => {
  it.each(CASES)('agree that %s %s is a %i', async (method, path, status, alias) => {
    const fromFastPath = essence(await fast.visit(path, { method }));
    expect(fromFastPath).toMatchObject({
      status,
      location: alias && target(alias),
      'cache-control': alias ? 'private, no-store' : expect.stringContaining('no-store'),
    });
    expect(essence(await route.visit(path, { method }))).toEqual(fromFastPath);
  });

  it.each([
    ['POST', '/menu', 405],
    ['GET', '/menu/more', 404],
    ['GET', '/%E0%A4%A', 400],
  ])('both refuse %s %s with a %i', async (method, path, status) => {
    for (const server of [fast, route]) {
      const reply = await server.visit(path, { method, headers: { origin: server.origin } });
      expect(reply.status).toBe(status);
    }
  });
});

describe.each([
  ['the fast path', () => fast, true],
  ['the route', () => route, false],
])('through %s', (_name, server, fastPath) => {
  it('an unknown code gets a branded page, and redirects once it is created', async () => {
    const customAlias = `later-${fastPath}`;
    const before = await server().visit(`/${customAlias}`);
    expect([before.status, before.headers['content-type']]).toEqual([404, expect.stringMatching(/html/)]);
    expect(before.text).toContain('Shrink');
    await server().shorten({ customAlias });
    expect((await server().visit(`/${customAlias}`)).status).toBe(302);
  });

  it('visits are counted, and HEAD requests and prefetches are not', async () => {
    const { code } = await server().shorten();
    await server().visit(`/${code}`, { method: 'HEAD' });
    await server().visit(`/${code}`, { headers: { 'sec-purpose': 'prefetch;prerender' } });
    await server().visit(`/${code}`, { headers: { purpose: 'prefetch' } });
    await Promise.all(Array.from({ length: 25 }, () => server().visit(`/${code}`)));
    // The other server sees only what has reached Redis.
    const other = fastPath ? route : fast;
    await expect.poll(() => other.clicks(code)).toBeGreaterThanOrEqual(25);
    expect(await server().clicks(code)).toBe(25);
  });

  it('an unknown code leads to NOT_FOUND_URL when that is set', async () => {
    const shrink = await shrinkForTest({ NOT_FOUND_URL: 'https://example.com/lost' }, { fastPath });
    const { status, headers } = await shrink.visit('/unknown');
    expect([status, headers.location]).toEqual([302, 'https://example.com/lost']);
  });
});
