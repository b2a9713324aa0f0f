import { afterAll, beforeAll, expect, it } from 'vitest';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
  for (const customAlias of ['menu', 'room12', 'İstanbul', 'Straße', 'masse', 'Bakır'])
    await shrink.shorten({ url: `https://example.com/${customAlias}`, customAlias });
  await shrink.shorten({ url: 'https://example.com/?q={path}', customAlias: 'q', forward_path: true });
  await shrink.shorten({
    url: 'https://example.com/?utm_source=y&a=1',
    customAlias: 'a',
    forward_query: true,
  });
});
afterAll(() => shrink.stop());

const asAdmin = (method: string, path: string, body?: object) =>
  shrink.api(method, `/api/v1/${path}`, { token: ADMIN_TOKEN, body });

it.each([
  ['menu\u200e', 'menu'],
  ['menu\u2060', 'menu'],
  ['menu،', 'menu'],
  ['menu।', 'menu'],
  ['menu」', 'menu'],
  ['room１２', 'room12'],
  ['istanbul', '%C4%B0stanbul'],
  ['ISTANBUL.', '%C4%B0stanbul'],
  ['STRASSE', 'Stra%C3%9Fe'],
  ['Maße', 'masse'],
  ['BAKIR', 'Bak%C4%B1r'],
])('/%s leads to /%s', async (typed, path) => {
  expect((await shrink.visit(`/${encodeURIComponent(typed)}`)).headers.location).toBe(
    `https://example.com/${path}`,
  );
});

it.each([
  ['/q/50%%20off', '?q=50%25%20off'],
  ['/q/100%ab', '?q=100%25ab'],
  ['/q/c++', '?q=c%2B%2B'],
  ['/a?utm_source=x&a=2', '?a=1&utm_source=x&a=2'],
])('%s is forwarded as %s, also for another site’s script', async (path, query) => {
  expect((await shrink.visit(path)).headers).toMatchObject({
    location: `https://example.com/${query}`,
    'access-control-allow-origin': '*',
  });
});

it.each([
  ['www.example,com', 'The URL has no valid domain or port. Check it for typing mistakes.'],
  ['https://www..example.com', 'The URL has no valid domain or port. Check it for typing mistakes.'],
  ['htps://example.com', 'This address starts with “htps:”. Did you mean “https:”?'],
])('the destination %s is refused', async (url, message) => {
  expect((await asAdmin('POST', 'shorten', { url })).body).toMatchObject({ field: 'url', message });
});

it.each([
  ['<ORIGIN/menu>.', 'menu'],
  ['hxxp://127[.]0[.]0[.]1:PORT/menu', 'menu'],
  ['/q/a/b', 'q'],
])('a search for %s finds the link', async (pattern, code) => {
  const search = pattern.replace('ORIGIN', shrink.origin).replace('PORT', new URL(shrink.origin).port);
  const { links } = (await asAdmin('GET', `links?search=${encodeURIComponent(search)}`)).body.data;
  expect(links).toMatchObject([{ code }]);
});

it('renames the tag ..', async () => {
  await shrink.shorten({ tags: ['..'] });
  expect((await asAdmin('PATCH', 'tags/..%20', { name: 'dots' })).body.data).toEqual({
    tag: 'dots',
    links: 1,
  });
});

it('sends nobody to a root or a fallback whose domain is blocked', async () => {
  await asAdmin('PATCH', 'domains/main', {
    home_url: 'https://bad.example/',
    not_found_url: 'https://bad.example/404',
  });
  const statuses = async () => [(await shrink.visit('/')).status, (await shrink.visit('/none')).status];
  expect(await statuses()).toEqual([302, 302]);
  await asAdmin('POST', 'blocks', { domain: 'bad.example' });
  expect(await statuses()).toEqual([200, 404]);
});
