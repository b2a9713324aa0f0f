import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { userOf } from '../../support/clients/cli';
import { send } from '../../support/clients/http';
import { overStdio } from '../../support/clients/mcp';
import { pixelsOf, scan } from '../../support/clients/qr';
import { shrinkForTest } from '../../support/for-test';
import { startUnderPath } from '../../support/under-path';

const url = 'https://example.com/';
/** The paths from the root that a page's tags and scripts name. */
const pathsIn = (html: string) =>
  [...html.matchAll(/(?:href=|src=|action=|import\(|script_url = )["'](\/[^"']*)/g)].map(
    (found) => found[1]!,
  );
const outside = (html: string) => pathsIn(html).filter((path) => !path.startsWith('/go/'));

describe.each(['kept', 'stripped'] as const)('behind nginx, with the prefix %s', (prefix) => {
  let site: Awaited<ReturnType<typeof startUnderPath>>;
  const get = (path: string) => send(site.address, `/go${path}`, { headers: { accept: 'text/html' } });
  beforeAll(async () => void (site = await startUnderPath(prefix)));
  afterAll(() => site.stop());

  it('follows short links, also one whose code is the prefix, and keeps its own redirects inside', async () => {
    const { shortUrl } = await site.shorten({ customAlias: 'go', url });
    expect(shortUrl).toBe(`${site.address}/go`);
    expect((await get('/go')).headers.location).toBe(url);
    expect(scan(pixelsOf((await get('/api/v1/qr/go.png')).bytes, 'png'))).toBe(shortUrl);
    const { code } = await site.shorten({ password: 'sesame' });
    expect((await get(`/${code}?a=1`)).headers.location).toBe(`/go/preview/${code}?a=1`);
    expect((await get('/admin')).headers.location).toBe('/go/-/admin');
    expect((await get('/-/about/')).headers.location).toBe('/go/-/about');
    expect((await get('')).headers.location).toBe(`${site.address}/`);
  });

  it('passes a path on as it was sent', async () => {
    const { text } = await get('/-/manage/a%2Fb/__route.js');
    expect(text).toContain('{"code":"a/b"}');
    expect(text).not.toContain("'/-/app/");
  });

  it('names no file or page outside the prefix', async () => {
    const { code } = await site.shorten();
    // The second notice comes from memory.
    for (const path of ['/', '/-/docs', `/${code}+`, '/missing', '/missing', '/-/no/such/page']) {
      const { text, headers } = await get(path);
      expect(pathsIn(text), path).toContain('/go/favicon.ico');
      expect(outside(text), path).toEqual([]);
      expect(String(headers.link), path).not.toContain('</-/');
    }
    expect((await get('/manifest.webmanifest')).text).not.toMatch(/"\/(?!go\/)/);
    expect((await get('/robots.txt')).text).toContain('Disallow: /go/api/\n');
    expect((await get('/sitemap.xml')).text).toContain(`<loc>${site.address}/-/about</loc>`);
    expect((await get('/openapi.json')).body.servers).toEqual([{ url: site.address }]);
  });

  it('serves the command line, the doctor and MCP', async () => {
    const { run } = userOf(site.address);
    const shortUrl = (await run(['shorten', url])).stdout.trim();
    const assistant = await overStdio(site.address);
    expect(await assistant.call('peek_url', { code: shortUrl })).toMatchObject({ shortUrl });
    expect((await run(['delete', shortUrl.replace('/go/', '/')])).stderr).toContain(
      'not a link of the server',
    );
    expect((await run(['delete', shortUrl])).code).toBe(0);
    const { stdout } = await userOf('', site.env).run(['doctor', site.address]);
    expect(stdout).not.toMatch(/proxy|ORIGIN|answers|reach/);
  });
});

it('takes a path with or without the prefix from a proxy that does not say, and serves DOMAINS at their root', async () => {
  const shrink = await shrinkForTest({ ORIGIN: 'https://example.org/go/', DOMAINS: 'https://s.example' });
  const { code } = await shrink.shorten({ url });
  await shrink.shorten({ customAlias: 'go', url });
  for (const path of [`/${code}`, `/go/${code}`, '/go/go']) {
    expect((await shrink.visit(path)).headers.location, path).toBe(url);
  }
  expect(await shrink.visit('/go?url=a')).toMatchObject({ status: 308, headers: { location: '/go/?url=a' } });

  const headers = { host: 's.example' };
  expect((await shrink.visit('/go', { headers })).headers.location).toBe(url);
  for (const path of ['/missing', '/missing', '/-/docs']) {
    expect(outside((await shrink.visit(path)).text), path).toEqual([]);
    const atRoot = pathsIn((await shrink.visit(path, { headers })).text);
    expect(atRoot, path).toContain('/favicon.ico');
    expect(atRoot.join(), path).not.toContain('/go/');
  }
});

it('leaves alone a text of a user that looks like one of the page’s own paths', async () => {
  const shrink = await shrinkForTest({ ORIGIN: 'https://example.org/go' });
  const typed = `\n'1': () => import('/-/app/x') <link href="/y">`;
  const { text } = await shrink.visit(`/go/-/admin?next=${encodeURIComponent(typed)}`);
  expect(text).toContain("import('/-/app/x')");
  expect(text).not.toMatch(/\/go\/(y|-\/app\/x)/);
});
