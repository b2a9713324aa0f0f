import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { codePath } from '$lib/domain/urls/code';
import { userOf } from '../../support/clients/cli';
import { send } from '../../support/clients/http';
import { shrinkForTest } from '../../support/for-test';
import { readImport } from '../../support/import-reader';
import { obtainProgram } from '../../support/programs';
import { ADMIN_TOKEN as token, startShrink, type Shrink } from '../../support/server';
import { serveExport } from '../../support/web-servers';

const E = 'https://example.com';
const SIGNS = [
  ...'$;{}"\'#\\`*(|é猫🥁 ',
  '$uri',
  '${host}',
  '{$HOME}',
  '{env.HOME}',
  '{host}',
  '\\n',
  '";}',
  ':splat',
  '$1',
  '<<A',
];

let seed = 28;
function pick<T>(choices: T[]): T {
  seed = (seed * 48_271) % 2_147_483_647;
  return choices[seed % choices.length]!;
}
const signs = () => pick(SIGNS) + pick(SIGNS) + pick(['', ...SIGNS]);

const ROWS = [
  ...Array.from({ length: 120 }, (_, index) => ({
    code: `${pick(['menu', 'Menu', 'caffè', 'меню', 'a/b'])}-${index}${signs()}`.trim(),
    url: pick([
      `${E}/${signs()}`,
      `${E}/a/?q=${signs()}`,
      `${E}/a#${signs()}`,
      `${E}/?a=${signs()}#${signs()}`,
    ]),
    redirect_status: pick([301, 302, 307, 308]),
    forward_path: pick([false, false, true]),
    forward_query: pick([false, true]),
  })),
  { code: 'docs', url: `${E}/docs`, forward_path: true },
  { code: 'docs/api', url: `${E}/api/{path}/end`, forward_path: true },
  { code: 'find', url: `${E}/?q={path}`, forward_path: true, forward_query: true },
  { code: 'mail', url: 'mailto:kim@example.com' },
  { code: 'long', url: `${E}/?${'a$'.repeat(300)}${'b'.repeat(5000)}` },
  { code: '猫'.repeat(100), url: `${E}/cats` },
];

let shrink: Shrink;
let links: {
  code: string;
  originalUrl: string;
  redirectStatus: number;
  forwardPath: boolean;
  forwardQuery: boolean;
}[];
const exported = async (query: string, from = shrink) =>
  from.api('GET', `/api/v1/export?${query}`, { token });

async function answer(origin: string, path: string) {
  const { status, headers } = await send(origin, path);
  return { path, status, location: headers.location };
}

beforeAll(async () => {
  await Promise.all([obtainProgram('nginx'), obtainProgram('caddy')]);
  shrink = await startShrink();
  const imported = await shrink.api('POST', '/api/v1/import', { body: JSON.stringify(ROWS), token });
  expect(imported.body.data).toMatchObject({ imported: ROWS.length, skipped: [] });
  links = [];
  for (const { code } of ROWS)
    links.push((await shrink.api('GET', `/api/v1/links/${encodeURIComponent(code)}`, { token })).body.data);
  await shrink.api('POST', '/api/v1/import', { body: `/ ${E}/home 302\n/* ${E}/lost 302`, token });
  await shrink.shorten({ customAlias: 'locked-door', url: `${E}/secret`, password: 'open sesame' });
  await shrink.shorten({ customAlias: 'once', url: `${E}/secret`, max_clicks: 1 });
  await shrink.shorten({ customAlias: 'later', url: `${E}/secret`, starts_at: '2099-01-01T00:00:00Z' });
}, 300_000);
afterAll(() => shrink.stop());

describe.each(['nginx', 'caddy'] as const)('%s', (format) => {
  it('answers as Shrink does', async () => {
    const origin = await serveExport(format, (await exported(`format=${format}`)).text);
    const paths = links.flatMap(({ code }) => {
      const path = `/${codePath(code)}`;
      const rest = code === 'find' ? '/caf%C3%A9%20%26' : '/x/caf%C3%A9%20%3F%0D%0A$1';
      return [path, `${path}?a=$uri&b={env.HOME}`, `${path}${rest}?0`, `/${codePath(code.toUpperCase())}`];
    });
    for (const path of ['/', '/unknown', '/later', '/DOCS/Api/x', ...paths])
      expect.soft(await answer(origin, path)).toEqual(await answer(shrink.origin, path));
    expect((await answer(origin, '/locked-door')).location).toBe(`${E}/lost`);
    expect((await answer(origin, '/docs/%2e%2e/docs/x')).location).toBe(`${E}/docs`);
    expect((await answer(origin, '/find/a&admin=1')).location).toBe(`${E}/?q=`);
  }, 60_000);

  it('is proved by shrink compare, which misses a link that was left out', async () => {
    const small = await shrinkForTest();
    await small.shorten({ customAlias: 'menu' });
    const { run, home } = userOf(small.origin, { ADMIN_TOKEN: token });
    expect((await run(['export', 'links', '--format', format])).code).toBe(0);
    const origin = await serveExport(format, await readFile(join(home, 'links'), 'utf8'));
    const compare = () => run(['compare', origin, '--leaving', '--rate', '1000']);
    expect(await compare()).toMatchObject({ code: 0, stdout: expect.stringContaining('It is safe') });
    await small.shorten({ customAlias: 'newer' });
    expect(await compare()).toMatchObject({ code: 1, stdout: expect.stringContaining('Only here: /newer') });
  }, 60_000);

  it('reads back through the import', async () => {
    const read = await readImport((await exported(`format=${format}`)).text);
    expect([read.format, read.skipped]).toEqual([format, []]);
    for (const { code, originalUrl, redirectStatus, forwardPath, forwardQuery } of links) {
      const row = read.links.find((each) => each.code === code);
      expect
        .soft([
          code,
          URL.parse(row?.url ?? '')?.href,
          row?.redirectStatus,
          row?.forwardPath,
          row?.forwardQuery ?? false,
        ])
        .toEqual([code, originalUrl, redirectStatus, forwardPath, forwardQuery]);
    }
  });
});

it.each(['nginx', 'caddy', 'redirects'])('names what %s leaves out by its code alone', async (format) => {
  const { text } = await exported(`format=${format}`);
  expect(text).toMatch(/# Left out:\n# {3}later\n# {3}locked-door\n(# {3}mail\n)?# {3}once\n/);
  expect(text).not.toContain('secret');
});

it.each(['nginx', 'caddy'])('brings each link of the file for %s into a new server once', async (format) => {
  const [fresh, { text }] = [await shrinkForTest(), await exported(`format=${format}`)];
  const { body } = await fresh.api('POST', '/api/v1/import', { body: text, token });
  expect(body.data).toMatchObject({ imported: ROWS.length, settings: 2, skipped: [] });
});

it('writes _redirects for the links that match', async () => {
  const { text } = await exported('format=redirects&search=docs');
  expect(
    text
      .split('\n')
      .filter((line) => line.startsWith('/'))
      .sort(),
  ).toEqual([
    `/ ${E}/home 302`,
    `/* ${E}/lost 302`,
    `/docs ${E}/docs 302`,
    `/docs/* ${E}/docs/:splat 302`,
    `/docs/api ${E}/api//end 302`,
    `/docs/api/* ${E}/api/:splat/end 302`,
  ]);
  const whole = await readImport((await exported('format=redirects')).text);
  expect([whole.format, whole.skipped]).toEqual(['netlify', []]);
});

it('holds one domain, with the links that it falls back to', async () => {
  const own = await shrinkForTest();
  const body = { origin: 'https://a.example', fallback_to_main: true };
  expect((await own.api('POST', '/api/v1/domains', { body, token })).status).toBe(201);
  for (const [customAlias, domain] of [['menu', 'a.example'], ['menu'], ['tea']])
    await own.api('POST', '/api/v1/shorten', {
      body: { customAlias, domain, url: `${E}/${domain ?? 'main'}` },
      token,
    });
  const rules = async (query: string) =>
    (await exported(`format=redirects${query}`, own)).text.match(/^\/.*/gm)?.sort();
  expect(await rules('&domain=a.example')).toEqual([`/menu ${E}/a.example 302`, `/tea ${E}/main 302`]);
  expect(await rules('')).toEqual([`/menu ${E}/main 302`, `/tea ${E}/main 302`]);
  expect((await exported('format=nginx&domain=b.example', own)).status).toBe(404);
});
