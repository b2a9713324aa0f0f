import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { findRoutes, pathOf } from '../../support/clients/routes';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const ORIGIN = 'https://sho.example';
const SITE_NAME = 'A&B "</script><!--<b>';
const PUBLIC = ['/', '/-/unshorten', '/-/docs', '/-/about'];
const NOINDEX = '<meta name="robots" content="noindex"';
const PAGES = findRoutes().filter((route) => route.isPage);

let shrink: Shrink;
let unset: Shrink;
beforeAll(async () => {
  [shrink, unset] = await Promise.all([startShrink({ ORIGIN, SITE_NAME }), startShrink()]);
  await shrink.shorten({ customAlias: 'menu' });
});
afterAll(() => Promise.all([shrink.stop(), unset.stop()]));

const unescape = (html = '') =>
  html.replaceAll('&lt;', '<').replaceAll('&quot;', '"').replaceAll('&amp;', '&');

async function sizeOf(path: string): Promise<string> {
  const { width, height } = PNG.sync.read((await shrink.visit(path)).bytes);
  return `${width}x${height}`;
}

it.each(PUBLIC)(
  '%s describes itself, at the public origin and with the site’s name as text',
  async (path) => {
    const { text } = await shrink.visit(`${path}?utm_source=news`);
    const pairs = [...text.matchAll(/<meta (?:name|property)="([^"]+)" content="([^"]*)"/g)];
    const meta = Object.fromEntries(pairs.map(([, name, content]) => [name, unescape(content)]));
    const title = unescape(/<title>(.*?)<\/title>/.exec(text)?.[1]);
    expect(title).toContain(SITE_NAME);
    expect(pairs.filter(([, name]) => name === 'description')).toHaveLength(1);
    expect(meta).toMatchObject({
      'og:title': title,
      'og:description': meta.description,
      'og:site_name': SITE_NAME,
      'og:url': ORIGIN + path,
      'og:image': `${ORIGIN}/-/card.png`,
      'twitter:card': 'summary_large_image',
      'twitter:title': title,
      'twitter:image': `${ORIGIN}/-/card.png`,
    });
    expect(await sizeOf('/-/card.png')).toBe(`${meta['og:image:width']}x${meta['og:image:height']}`);
    expect(text).toContain(`<link rel="canonical" href="${ORIGIN}${path}"`);
    expect(text).not.toContain(NOINDEX);

    const jsonLd = JSON.parse(/<script type="application\/ld\+json">(.*?)<\/script>/.exec(text)![1]!);
    expect(jsonLd['@graph']).toMatchObject([{ name: SITE_NAME }, { url: ORIGIN + path }]);
  },
);

it('every other page is noindex, for a stranger and for the admin', async () => {
  const others = PAGES.map((route) => pathOf(route, 'menu')).filter((path) => !PUBLIC.includes(path));
  expect(others).toEqual(expect.arrayContaining(['/preview/menu', '/-/stats/menu', '/-/manage/menu']));
  for (const path of [...others, '/menu+', '/unknown', '/-/unknown', '/-/unshorten?url=nonsense']) {
    for (const authorization of [undefined, `Bearer ${ADMIN_TOKEN}`]) {
      const { text, headers } = await shrink.visit(path, { headers: { authorization } });
      if (headers.location) continue;
      expect(text, path).toContain(NOINDEX);
      expect(text, path).not.toContain('rel="canonical"');
    }
  }
});

it('the sitemap lists the public pages and no link', async () => {
  const { text, headers } = await shrink.visit('/sitemap.xml');
  expect(headers['content-type']).toMatch(/^application\/xml/);
  expect(text.match(/(?<=<loc>)[^<]+/g)).toEqual(PUBLIC.map((path) => ORIGIN + path));
});

it('robots.txt closes the API, and neither a page nor a short link', async () => {
  const { text } = await shrink.visit('/robots.txt');
  expect(text).toContain(`\nSitemap: ${ORIGIN}/sitemap.xml\n`);
  const isClosed = (path: string) =>
    text.match(/(?<=^Disallow: ).*/gm)!.some((rule) => path.startsWith(rule));
  const open = [
    ...PAGES.map((route) => pathOf(route, 'menu')),
    '/apiary',
    '/pizza',
    '/customer',
    '/-/card.png',
  ];
  expect(open.filter(isClosed)).toEqual([]);
  expect(['/api/v1/peek/menu', '/p/example.com', '/custom/a/b'].every(isClosed)).toBe(true);
});

it.each([...PUBLIC, '/robots.txt', '/sitemap.xml'])(
  'without ORIGIN, %s follows each request',
  async (path) => {
    for (const host of ['one.example', 'two.example']) {
      const { text } = await unset.visit(path, { headers: { host } });
      expect(new Set(text.match(/http:\/\/(one|two)\.example/g))).toEqual(new Set([`http://${host}`]));
    }
  },
);

it('the manifest has the site’s name, and icons of the sizes that it states', async () => {
  const { text, headers } = await shrink.visit('/manifest.webmanifest');
  expect(headers['content-type']).toBe('application/manifest+json');
  const { name, icons } = JSON.parse(text) as { name: string; icons: Record<string, string>[] };
  expect(name).toBe(SITE_NAME);
  expect(new Set(icons.map(({ purpose }) => purpose))).toEqual(new Set(['any', 'maskable']));
  for (const { src, sizes } of icons) expect(await sizeOf(src!)).toBe(sizes);
  const home = (await shrink.visit('/')).text;
  expect(await sizeOf(/rel="apple-touch-icon" href="([^"]+)"/.exec(home)![1]!)).toBe('180x180');
});
