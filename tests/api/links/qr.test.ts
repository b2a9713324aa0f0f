import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { pixelsOf, scan } from '../../support/clients/qr';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink({ TRUST_PROXY: 'loopback' });
  await shrink.shorten({ customAlias: 'menu' });
});
afterAll(() => shrink.stop());

const qr = (file: string, headers = {}) => shrink.api('GET', `/api/v1/qr/${file}`, { headers });

describe.each([
  ['png', 'image/png'],
  ['svg', 'image/svg+xml'],
])('as %s', (format, type) => {
  it('a QR code holds the short link, at 512 pixels, and may be cached for a day', async () => {
    const { headers, bytes } = await qr(`menu.${format}`);
    expect(headers).toMatchObject({ 'content-type': type, 'cache-control': 'public, max-age=86400' });
    const pixels = pixelsOf(bytes, format);
    expect([pixels.width, pixels.height, scan(pixels)]).toEqual([512, 512, `${shrink.origin}/menu`]);
    expect(await shrink.clicks('menu')).toBe(0);
  });

  it.each([64, 65, 100, 333, 1024])('it scans at exactly %i pixels', async (size) => {
    const pixels = pixelsOf((await qr(`menu.${format}?size=${size}`)).bytes, format);
    expect([pixels.width, pixels.height, scan(pixels)]).toEqual([size, size, `${shrink.origin}/menu`]);
  });

  it('it has the two colours that were asked for, and no other', async () => {
    const pixels = pixelsOf((await qr(`menu.${format}?size=99&fg=%231A2B6C&bg=fe9`)).bytes, format);
    expect([...new Set(pixels.data.toString('hex').match(/.{8}/g))]).toEqual(['ffee99ff', '1a2b6cff']);
    expect(scan(pixels)).toBe(`${shrink.origin}/menu`);
  });

  it.each(['v1.2.', 'logo.png.svg.', '메뉴.'])('an alias such as %s… has one', async (start) => {
    const link = await shrink.shorten({ customAlias: start + format });
    expect(scan(pixelsOf((await qr(`${link.code}.${format}`)).bytes, format))).toBe(link.shortUrl);
  });

  it('behind a TLS proxy it holds the https link, and tells caches what that depends on', async () => {
    const reply = await qr(`menu.${format}`, {
      'x-forwarded-proto': 'https',
      'x-forwarded-host': 's.example',
    });
    expect(scan(pixelsOf(reply.bytes, format))).toBe('https://s.example/menu');
    expect(reply.headers.vary).toBe('Host, X-Forwarded-Host, X-Forwarded-Proto');
  });

  it('an unknown code is a 404 that is not cached', async () => {
    const reply = await qr(`nothing.${format}`);
    expect([reply.status, reply.body.reason]).toEqual([404, 'not_found']);
    expect(reply.headers['cache-control']).toContain('no-store');
  });
});

it('a link with more modules than pixels names the least PNG size, and still works as SVG', async () => {
  const { code, shortUrl } = await shrink.shorten({ customAlias: '메'.repeat(64) });
  const { status, body } = await qr(`${code}.png?size=64`);
  expect([status, body.field]).toEqual([400, 'size']);
  const least = Number(/at least (\d+)/.exec(body.message)![1]);
  expect(pixelsOf((await qr(`${code}.png?size=${least}`)).bytes, 'png').width).toBe(least);
  expect(scan(pixelsOf((await qr(`${code}.png?size=${2 * least}`)).bytes, 'png'))).toBe(shortUrl);

  const svg = (await qr(`${code}.svg?size=64`)).bytes;
  expect(pixelsOf(svg, 'svg').width).toBe(64);
  expect(scan(pixelsOf(svg, 'svg', 8))).toBe(shortUrl);
});

it.each([
  ['size=63', 'size'],
  ['size=1025', 'size'],
  ['size=100.5', 'size'],
  ['size=big', 'size'],
  ['fg=red', 'fg'],
  ['bg=fff"/><script>', 'bg'],
  ['fg=FFF', 'fg'],
  ['colour=000', 'colour'],
])('%s is refused, and the field is named', async (query, field) => {
  const reply = await qr(`menu.svg?${query}`);
  expect([reply.status, reply.body.field]).toEqual([400, field]);
});

it('with ORIGIN the image is the same for everyone, and three pages of 50 meet no rate limit', async () => {
  const limited = await shrinkForTest({ ORIGIN: 'https://s.example', RATE_LIMITS: 'on' });
  await limited.shorten({ customAlias: 'menu' });
  const page = () => Promise.all(Array.from({ length: 50 }, () => limited.api('GET', '/api/v1/qr/menu.png')));
  const replies = [...(await page()), ...(await page()), ...(await page())];
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200]));
  expect(replies[0]!.headers.vary).toBeUndefined();
  expect(scan(pixelsOf(replies[0]!.bytes, 'png'))).toBe('https://s.example/menu');
});
