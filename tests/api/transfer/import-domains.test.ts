import { expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

const E = 'https://example.com';
const RULES = `
/            ${E}/start  302
/old-menu    /menu
/menu        ${E}/menu.pdf
/term/one    ${E}/term/1#reading
/🥁          ${E}/drums
/mail        mailto:kim@example.com
/src/*       ${E}/repos/:splat  302
/*           ${E}/lost`;
const SHLINK = `shortUrl,longUrl,visits
https://a.example/menu,${E}/a,1
https://b.example/menu,${E}/b,2
https://www.b.example/tea,${E}/tea,0
https://b.example/loop,https://a.example/menu,0`;

async function post(shrink: Shrink, body: string, query = '') {
  return (await shrink.api('POST', `/api/v1/import?${query}`, { body, token: ADMIN_TOKEN })).body;
}

async function leadsTo(shrink: Shrink, path: string, host?: string) {
  return (await shrink.visit(encodeURI(path), host ? { headers: { host } } : {})).headers.location;
}

it('brings a file of rules in whole, as its dry run said, and only once', async () => {
  const shrink = await shrinkForTest();
  const dryRun = await post(shrink, RULES, 'dry_run=true');
  expect(dryRun.data).toMatchObject({ imported: 6, settings: 2, skipped: [] });
  expect(await leadsTo(shrink, '/')).toBeUndefined();
  expect(await post(shrink, RULES)).toEqual(dryRun);
  const ways = {
    '/': `${E}/start`,
    '/old-menu': `${E}/menu.pdf`,
    '/term/one': `${E}/term/1#reading`,
    '/🥁': `${E}/drums`,
    '/mail': 'mailto:kim@example.com',
    '/src/app/issues': `${E}/repos/app/issues`,
    '/unknown': `${E}/lost`,
  };
  for (const [path, location] of Object.entries(ways)) expect(await leadsTo(shrink, path)).toBe(location);
  expect((await post(shrink, RULES)).data).toMatchObject({
    imported: 0,
    unchanged: 6,
    settings: 0,
    skipped: [],
  });
  expect((await post(shrink, `/ ${E}/other`)).data.skipped).toMatchObject([{ reason: 'setting_exists' }]);

  const csv = (await shrink.api('GET', '/api/v1/export?format=csv', { token: ADMIN_TOKEN })).text;
  await shrink.api('POST', '/api/v1/domains', { body: { origin: 'c.example' }, token: ADMIN_TOKEN });
  expect((await post(shrink, csv, 'domain=c.example')).data).toMatchObject({ imported: 6, skipped: [] });
  expect(await leadsTo(shrink, '/src/app', 'c.example')).toBe(`${E}/repos/app`);
});

it('leaves NOT_FOUND_URL and a locked forwarding link alone, and names the setting that a scheme needs', async () => {
  const shrink = await shrinkForTest({ NOT_FOUND_URL: `${E}/ours` });
  await shrink.shorten({ customAlias: 'docs', forward_path: true, locked: true });
  const { data } = await post(shrink, `/* ${E}/lost\n/docs/a ${E}/a\n/app market://details?id=a.b`);
  expect(data.skipped).toMatchObject(
    ['setting_exists', 'locked', 'invalid_url'].map((reason) => ({ reason })),
  );
  expect(data.skipped[2]).toMatchObject({ code: 'app', message: expect.stringContaining('EXTRA_SCHEMES') });
  expect(await leadsTo(shrink, '/unknown')).toBe(`${E}/ours`);
});

it('gives each row its old domain, and adds those when asked', async () => {
  const shrink = await shrinkForTest();
  expect((await post(shrink, SHLINK, 'dry_run=true')).data).toMatchObject({
    skipped: [{ line: 3, reason: 'alias_taken' }],
    domains: [
      { host: 'a.example', links: 1, known: false },
      { host: 'b.example', links: 2, known: false },
      { host: 'www.b.example', links: 1, known: false },
    ],
  });
  const { domains, ...planned } = (await post(shrink, SHLINK, 'create_domains=true&dry_run=true')).data;
  expect(planned).toMatchObject({ imported: 3, skipped: [{ reason: 'own_url' }] });
  expect((await shrink.api('GET', '/api/v1/domains', { token: ADMIN_TOKEN })).body.data).toHaveLength(1);
  expect((await post(shrink, SHLINK, 'create_domains=true')).data).toEqual({
    ...planned,
    domains: domains.map((domain: object) => ({ ...domain, known: true })),
  });
  expect(await leadsTo(shrink, '/menu', 'a.example')).toBe(`${E}/a`);
  expect(await leadsTo(shrink, '/menu', 'b.example')).toBe(`${E}/b`);
  expect(await leadsTo(shrink, '/tea', 'b.example')).toBe(`${E}/tea`);
  expect(await leadsTo(shrink, '/menu')).toBeUndefined();
  expect((await post(shrink, SHLINK)).data).toMatchObject({ imported: 0, unchanged: 3 });
  expect(await post(shrink, SHLINK, 'domain=unknown.example')).toMatchObject({ field: 'domain' });
});
