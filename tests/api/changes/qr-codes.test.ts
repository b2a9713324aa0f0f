import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pixelsOf, scan } from '../../support/clients/qr';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10"><rect width="10" height="10" fill="#c00000"/></svg>';
let shrink: Shrink;
let team: Awaited<ReturnType<typeof workspaceOn>>;
beforeAll(async () => {
  shrink = await startShrink({ ORIGIN: 'https://s.example' });
  team = await workspaceOn(shrink);
  for (const customAlias of ['menu', 'cafe/menu', 'cafe_menu', 'a'.repeat(120)])
    await team.shorten({ customAlias });
  expect((await shrink.api('GET', '/api/v1/qr/menu.png?logo=true')).body.field).toBe('logo');
  await shrink.api('PUT', '/api/v1/domains/main/logo', {
    body: LOGO,
    token: ADMIN_TOKEN,
    headers: { 'content-type': 'image/svg+xml' },
  });
});
afterAll(() => shrink.stop());

const SIZES = [64, 65, 99, 128, 200, 256, 333, 512, 777, 1024];

test.each(['png', 'svg'])('a %s with the logo in its middle is read at every size', async (format) => {
  for (const [code, sizes] of [
    ['menu', SIZES],
    ['a'.repeat(120), SIZES.slice(4)],
  ] as const) {
    for (const size of sizes) {
      const { bytes } = await shrink.api('GET', `/api/v1/qr/${code}.${format}?logo=true&size=${size}`);
      const pixels = pixelsOf(bytes, format);
      const middle = 4 * ((size >> 1) * size + (size >> 1));
      expect([pixels.width, ...pixels.data.subarray(middle, middle + 3)], `${size}`).toEqual([
        size,
        192,
        0,
        0,
      ]);
      expect(scan(pixels), `${size}`).toBe(`https://s.example/${code}`);
    }
  }
});

test('an archive has a file for each selected link, under a name of its own', async () => {
  const { bytes } = await team.call('POST', 'qr', {
    filter: { search: 'menu' },
    logo: true,
    scans: true,
    size: 256,
  });
  const files = Object.entries(unzipSync(bytes)).map(([name, png]) => [
    name,
    scan(pixelsOf(Buffer.from(png), 'png')),
  ]);
  expect(Object.fromEntries(files)).toEqual({
    'cafe_menu.png': 'https://s.example/cafe_menu?_qr',
    'cafe_menu (2).png': 'https://s.example/cafe/menu?_qr',
    'menu.png': 'https://s.example/menu?_qr',
  });
});

test.each([
  [{ filter: {}, fg: 'fff' }, 'fg'],
  [{ filter: {}, size: 64, logo: true }, 'size'],
  [{ links: [{ code: 'none' }] }, 'links'],
])('refuses %j before the first file', async (body, field) => {
  expect((await team.call('POST', 'qr', body)).body.field).toBe(field);
});
