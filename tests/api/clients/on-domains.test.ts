import { afterAll, beforeAll, expect, it } from 'vitest';
import { userOf } from '../../support/clients/cli';
import { overHttp } from '../../support/clients/mcp';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';
let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
  await shrink.api('POST', '/api/v1/domains', {
    body: { origin: 'a.example', open: true },
    token: ADMIN_TOKEN,
  });
});
afterAll(() => shrink.stop());

it('the command line keeps two domains’ links and tokens apart', async () => {
  const { run } = userOf(shrink.origin);
  const out = async (line: string) => {
    const { stdout, stderr } = await run(line.split(' '));
    return stdout + stderr;
  };
  await out(`shorten ${E}/main -a menu`);
  await out(`shorten ${E}/a -a menu --domain a.example --forward-path`);
  expect(await out(`shorten ${E}/tea -a menu/tea --domain a.example`)).toBe('https://a.example/menu/tea\n');
  expect(await out('peek a.example/menu/x/y')).toContain(`${E}/a/x/y`);
  expect(await out('edit menu/tea --domain a.example --title Tea')).toContain('Tea');
  expect(await out('delete https://a.example/menu')).toBe('Deleted menu\n');
  expect(await out('edit menu --title Main')).toContain(`${E}/main`);
  expect(await out('delete menu --domain b.example')).toContain('b.example is not a domain');
});

it('MCP takes a domain and a code with a slash', async () => {
  const { call } = await overHttp(shrink.origin);
  const code = 'course/week1';
  await call('shorten_url', { url: `${E}/week`, customAlias: code, domain: 'a.example' });
  for (const tool of ['peek_url', 'expand_url', 'url_stats']) {
    expect(await call(tool, { code, domain: 'a.example' })).toMatchObject({ originalUrl: `${E}/week` });
    expect(await call(tool, { code: `https://a.example/${code}` })).toMatchObject({ code });
    expect(await call(tool, { code })).toMatchObject({ reason: 'not_found' });
  }
});

it.each([
  ['docs', '/docs'],
  ['q two words', '/q/two%20words'],
  ['q c++', '/q/c%2B%2B'],
  ['//example.com', '/example.com'],
  ['\\example.com', '/%5Cexample.com'],
  ['a ../..', 404],
  ['api/v1/links', 404],
])('the address bar’s “%s” leads to %s', async (words, expected) => {
  const { status, headers } = await shrink.visit(`/-/go?q=${encodeURIComponent(words)}`);
  expect(headers.location ?? status).toBe(expected);
});

it('the OpenSearch description names the host that it was asked on', async () => {
  const { text } = await shrink.visit('/-/opensearch.xml', { headers: { host: 'a.example' } });
  expect(text).toContain('template="https://a.example/-/go?q={searchTerms}"');
});
