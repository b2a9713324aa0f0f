import { afterAll, beforeAll, expect, it } from 'vitest';
import { startDestination, type Destination } from '../../support/destination';
import { shrinkForTest } from '../../support/for-test';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
let site: Destination;
/** Private like `site`, but not among the allowed hosts. */
let unlisted: Destination;
/** Stands in for a further domain of this server, to show that nothing is asked of it. */
let domain: Destination;

beforeAll(async () => {
  [unlisted, domain] = await Promise.all([startDestination(), startDestination()]);
  site = await startDestination((request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://site');
    const left = Number(/^\/count\/(\d+)$/.exec(pathname)?.[1] ?? 0);
    const loop = { '/ping': '/pong', '/pong': '/ping#again' }[pathname];
    const location = left > 0 ? String(left - 1) : (loop ?? searchParams.get('to'));
    if (pathname === '/dead') request.socket.destroy();
    else if (location === null) response.writeHead(pathname === '/missing' ? 404 : 200).end();
    else response.writeHead(Number(searchParams.get('status') ?? 302), { location }).end();
  });
  shrink = await startShrink({
    ALLOW_PRIVATE_TARGETS: 'true',
    UNSHORTEN_ALLOW_HOSTS: [site, domain].map(({ origin }) => new URL(origin).host).join(),
    DOMAINS: domain.origin,
  });
});
afterAll(() => Promise.all([shrink, site, unlisted, domain].map((server) => server.stop())));

const pathFor = (url: string) => `/api/v1/unshorten?url=${encodeURIComponent(url)}`;
const follow = async (url: string, token?: string) =>
  (await shrink.api('GET', pathFor(url), { token })).body.data;
const via = (to: string, status = 302) => `${site.origin}/go?status=${status}&to=${encodeURIComponent(to)}`;

it('a chain lists every hop with its status, through relative locations', async () => {
  const second = via('../end?a=%2B', 307);
  const [first, end] = [via(second, 301), `${site.origin}/end?a=%2B`];
  expect(await follow(first)).toEqual({
    originalUrl: first,
    destinationUrl: end,
    redirectChain: [
      { url: first, statusCode: 301 },
      { url: second, statusCode: 307 },
      { url: end, statusCode: 200 },
    ],
    redirectCount: 2,
    stoppedBy: null,
  });
});

it('a fragment is kept across a redirect, as in a browser', async () => {
  expect((await follow(`${via('/end')}#top`)).destinationUrl).toBe(`${site.origin}/end#top`);
});

it.each([
  ['/missing', null, 0, 404],
  ['/go?status=201&to=/end', null, 0, 201],
  ['/count/10', null, 10, 200],
  ['/count/11', 'too_many_hops', 10, 302],
  ['/ping', 'loop', 2, null],
  ['/go?to=/dead', 'unreachable', 1, null],
  ['/go?to=http://[', 'unreachable', 0, 302],
  ['/go?to=myapp://open', 'blocked', 1, null],
  ['/go?to=javascript:alert(1)', 'blocked', 1, null],
])('%s is stopped by %s after %i redirects', async (path, stoppedBy, redirectCount, statusCode) => {
  const chain = await follow(site.origin + path);
  expect(chain).toMatchObject({ stoppedBy, redirectCount });
  expect(chain.redirectChain.at(-1)).toEqual({ url: chain.destinationUrl, statusCode });
});

it('a private address is never asked, first or later, whatever ALLOW_PRIVATE_TARGETS says', async () => {
  const { port } = new URL(unlisted.origin);
  for (const host of ['127.0.0.1', 'localhost', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]']) {
    const url = `http://${host}:${port}/`;
    expect(await follow(url)).toMatchObject({ stoppedBy: 'blocked', redirectCount: 0 });
    expect(await follow(via(url))).toMatchObject({ stoppedBy: 'blocked', redirectCount: 1 });
  }
  expect(unlisted.requests).toEqual([]);
});

it('our own link is peeked, also in the middle of a chain and on a further domain', async () => {
  const { code, shortUrl } = await shrink.shorten({ url: via('/end'), redirect_status: 308 });
  for (const url of [shortUrl, via(shortUrl), via(`${domain.origin}/${code}`)]) {
    const chain = await follow(url);
    expect(chain).toMatchObject({ destinationUrl: `${site.origin}/end`, stoppedBy: null });
    expect(chain.redirectChain.at(-3).statusCode).toBe(308);
  }
  expect((await follow(`${domain.origin}/api/v1/expand/${code}`)).stoppedBy).toBe('blocked');
  expect(domain.requests).toEqual([]);

  await shrink.visit(`/${code}`);
  expect(await shrink.flushedClicks(code)).toBe(1);
});

it('a protected or inactive link keeps its destination, even from a call with its token', async () => {
  const url = `${site.origin}/secret`;
  const disabled = await shrink.shorten({ url });
  await shrink.api('PATCH', `/api/v1/links/${disabled.code}`, {
    token: disabled.manageToken,
    body: { enabled: false },
  });
  const cases = [
    [await shrink.shorten({ url, password: 'open sesame' }), 'blocked', null],
    [await shrink.shorten({ url, max_clicks: 1 }), 'blocked', null],
    [await shrink.shorten({ url, starts_at: '2999-01-01T00:00:00Z' }), null, 404],
    [disabled, null, 410],
  ];
  for (const [{ code, shortUrl, manageToken }, stoppedBy, statusCode] of cases) {
    const chain = await follow(via(shortUrl), manageToken);
    expect(chain).toMatchObject({ destinationUrl: shortUrl, stoppedBy });
    expect(chain.redirectChain[1].statusCode).toBe(statusCode);
    expect((await shrink.visit(`/-/unshorten?url=${shortUrl}`)).text).not.toContain('/secret');
    expect((await shrink.api('GET', `/api/v1/links/${code}`, { token: manageToken })).body.data.clicks).toBe(
      0,
    );
  }
  expect(site.requests).not.toContain('/secret');
});

it.each(['', 'hello', 'mailto:a@b.example'])('“%s” is refused, and the field is named', async (url) => {
  const reply = await shrink.api('GET', pathFor(url));
  expect([reply.status, reply.body.field]).toEqual([400, 'url']);
});

it('the page and the API share one rate limit', async () => {
  const limited = await shrinkForTest({ RATE_LIMITS: 'on' });
  const own = `${limited.origin}/nothing`;
  for (let call = 0; call < 30; call++) await limited.api('GET', pathFor(own));
  expect((await limited.api('GET', pathFor(own))).status).toBe(429);
  expect((await limited.visit(`/-/unshorten?url=${own}`)).text).toContain('the limit is 30 a minute');
});
