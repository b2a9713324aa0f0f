import { expect, test } from 'vitest';
import { send } from '../../support/clients/http';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN } from '../../support/server';

const TEXTS = [
  '',
  '-1',
  '9'.repeat(30),
  '__proto__',
  '\0\n{//',
  '9999-12-31T23:59:59-23:59',
  'x'.repeat(3000),
];
const VALUES = [...TEXTS, '\ud800', null, -1e99, true, [null], { constructor: 1 }];
const url = 'https://example.com/';

test('odd input is refused in each protocol’s form, and is never a 500', async () => {
  const shrink = await shrinkForTest();
  await shrink.shorten({ customAlias: 'menu' });
  async function call(method: string, path: string, body?: unknown) {
    const reply = await send(shrink.origin, path, {
      method,
      headers: { 'x-api-key': ADMIN_TOKEN },
      body: JSON.stringify(body),
    });
    const said = `${method} ${path.slice(0, 200)} ${JSON.stringify(body)?.slice(0, 200)}: ${reply.text}`;
    expect(reply.status, said).toBeLessThan(500);
    if (reply.status >= 400)
      expect(reply.text, said).toMatch(/^\{("type":"https:|"error":"[^"]*"\}$)|<(errorCode|statusCode)>4/);
    return reply;
  }
  const { id } = (await call('GET', '/api/links')).body.data[0];
  const yourls = `/yourls-api.php?signature=${ADMIN_TOKEN}&action=`;
  const queries = {
    [`${yourls}shorturl&url=${url}`]: 'url keyword title timestamp',
    [`${yourls}expand`]: 'shorturl',
    [`${yourls}stats&limit=5`]: 'filter start limit',
    '/rest/v3/short-urls?': 'page itemsPerPage searchTerm tags[] orderBy startDate domain',
    '/rest/v3/tags/stats?': 'page orderBy',
    '/api/links?': 'skip limit search',
  };
  for (const [path, names] of Object.entries(queries))
    for (const name of names.split(' '))
      await Promise.all(TEXTS.map((text) => call('GET', `${path}&${new URLSearchParams({ [name]: text })}`)));
  for (const text of TEXTS.map(encodeURIComponent))
    for (const path of [`/rest/v3/short-urls/a${text}`, `/api/links/a${text}/stats`]) await call('GET', path);

  const bodies: [string, string, object, string][] = [
    [
      'POST',
      '/rest/v3/short-urls',
      { longUrl: url, findIfExists: true },
      'longUrl customSlug pathPrefix shortCodeLength domain tags validUntil maxVisits',
    ],
    ['PATCH', '/rest/v3/short-urls/menu', {}, 'title validSince'],
    ['POST', '/rest/v3/short-urls/menu/redirect-rules', {}, 'redirectRules'],
    ['PUT', '/rest/v3/tags', { oldName: 'a', newName: 'b' }, 'oldName newName'],
    ['PATCH', '/rest/v3/domains/redirects', { domain: 'main' }, 'domain baseUrlRedirect'],
    ['POST', '/api/links', { target: url }, 'target customurl expire_in reuse domain'],
    ['PATCH', `/api/links/${id}`, {}, 'address description expire_in'],
  ];
  for (const [method, path, valid, names] of bodies) {
    const odd = names.split(' ').flatMap((name) => VALUES.map((value) => ({ ...valid, [name]: value })));
    for (const body of [...VALUES, ...odd]) await call(method, path, body);
  }
});
