import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const host = 'go.museum.example';
const authorization = `Bearer ${ADMIN_TOKEN}`;
const BRAND = {
  name: 'City <Museum>',
  color: '#ffee99',
  links: [{ label: 'Imprint', url: 'https://museum.example/imprint' }],
};
const svg = (inner: string) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 1">${inner}</svg>`;
const LOGO = svg('<rect id="a" width="4" height="1" fill="#f00"/><use href="#a" clip-path="url( \'#b\')"/>');
const png = (width: number) => PNG.sync.write(new PNG({ width, height: 1 }));

let shrink: Shrink;
const admin = (method: string, route: string, body?: unknown) =>
  shrink.api(method, `/api/v1/${route}`, { body, token: ADMIN_TOKEN });
const putLogo = (body: string | Buffer, of = host) =>
  shrink.visit(`/api/v1/domains/${of}/logo`, { method: 'PUT', body, headers: { authorization } });
const visit = (path: string, language = 'en', on = shrink) =>
  on.visit(path, { headers: { host, accept: 'text/html', 'accept-language': language } });

beforeAll(async () => {
  shrink = await startShrink();
  await admin('POST', 'domains', { origin: host, brand: { ...BRAND, color: '#FE9' } });
  expect((await putLogo(LOGO)).status).toBe(200);
  const link = { url: 'https://example.com/', domain: host };
  await admin('POST', 'shorten', { ...link, customAlias: 'tour' });
  await admin('POST', 'shorten', { ...link, customAlias: 'staff', password: 'open sesame' });
  await admin('POST', 'shorten', { ...link, customAlias: 'over' });
  await admin('PATCH', `links/over?domain=${host}`, { enabled: false });
});
afterAll(() => shrink.stop());

it.each([
  ['/preview/tour', 200],
  ['/preview/staff', 200],
  ['/-/report/tour', 200],
  ['/preview/none', 404],
  ['/-/no/such/page', 404],
  ['/none', 404],
  ['/over', 410],
])('%s is a plain page in the brand', async (path, status) => {
  for (const language of ['en', 'ar', 'ja']) {
    const page = await visit(path, language);
    expect(page.status).toBe(status);
    expect(page.text).toMatch(/· City &lt;Museum(>|&gt;)<\/title>/);
    expect(page.text).toContain('href="https://museum.example/imprint"');
    expect(page.text).toContain('href="/-/about"');
    expect(page.text).toContain('--brand-button:light-dark(#ffee99');
    expect(page.text).not.toMatch(/Shrink|<nav|\/-\/icon\.svg|href="\/-\/(admin|docs|saved)/);
  }
});

it('keeps the 404 pages of the domains apart, and follows an edit at once', async () => {
  await visit('/none');
  expect((await shrink.visit('/none')).text).toContain('· Shrink</title>');
  const edited = await admin('PATCH', `domains/${host}`, { brand: { name: null } });
  expect(edited.body.data.brand).toEqual({ ...BRAND, name: null });
  expect((await visit('/none')).text).toContain(`· ${host}</title>`);
  await admin('PATCH', `domains/${host}`, { brand: BRAND });
});

it('serves the logo inert, and draws the installed app’s icons from it', async () => {
  const logo = await visit('/-/logo');
  expect([logo.text, logo.headers['content-type']]).toEqual([LOGO, 'image/svg+xml']);
  expect(logo.headers['content-security-policy']).toMatch(/^default-src 'none';.* sandbox$/);
  const manifest = JSON.parse((await visit('/manifest.webmanifest')).text);
  expect(manifest.name).toBe(BRAND.name);
  const { width, data } = PNG.sync.read((await visit(manifest.icons[0].src)).bytes);
  expect([width, data.readUInt32BE(0), data.readUInt32BE(4 * (96 * 192 + 96))]).toEqual([
    192, 0xffffffff, 0xff0000ff,
  ]);
});

it('gives the main domain a logo, and takes it away', async () => {
  expect((await putLogo(png(4096), 'main')).status).toBe(200);
  expect((await shrink.visit('/-/logo')).bytes).toEqual(png(4096));
  expect((await admin('DELETE', 'domains/main/logo')).body.data.logoUrl).toBeNull();
  expect((await shrink.visit('/-/logo')).status).toBe(404);
});

it.each([
  ['<script> element', svg('<script>1</script>')],
  ['event handler', svg('<g onload="1"/>')],
  ['another file', svg('<image href="other.png"/>')],
  ['another file', svg('<style>@imp<![CDATA[ort "other.css";]]></style>')],
  ['another file', svg('<g fill="url(other.svg#a)"/>')],
  ['animated link', svg('<set attributeName="href" to="other.svg"/>')],
  ['entities', `<!DOCTYPE svg [<!ENTITY a "b">]>${svg('')}`],
  ['xmlns', '<svg/>'],
  ['neither', svg('<g>')],
  ['neither', ''],
  ['4097 × 1', png(4097)],
  ['cut off', png(8).subarray(0, 20)],
  ['200 KB', svg(' '.repeat(204_800))],
])('refuses a logo, saying “%s”', async (words, file) => {
  expect((await putLogo(file)).body).toMatchObject({
    field: 'logo',
    message: expect.stringContaining(words),
  });
  expect((await visit('/-/logo')).text).toBe(LOGO);
});

it.each([
  ['brand.color', { color: 'red;x:y' }],
  ['brand.links[0].url', { links: [{ label: 'A', url: 'javascript:1' }] }],
  ['brand.links', { links: Array(6).fill(BRAND.links[0]) }],
])('refuses a bad %s', async (field, brand) => {
  expect((await admin('PATCH', `domains/${host}`, { brand })).body.field).toBe(field);
});

it('brings brand and logo through a backup', async () => {
  const { bytes: body } = await shrink.visit('/api/v1/export', { headers: { authorization } });
  const other = await shrinkForTest();
  await other.visit('/api/v1/import', { method: 'POST', body, headers: { authorization } });
  expect((await visit('/-/logo', 'en', other)).text).toBe(LOGO);
  expect((await visit('/none', 'en', other)).text).toContain('Imprint');
});
