import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startShrink, type Shrink } from '../../support/server';

let direct: Shrink;
let proxied: Shrink;
let action: string;
beforeAll(async () => {
  [direct, proxied] = await Promise.all([startShrink(), startShrink({ TRUST_PROXY: 'loopback' })]);
  action = `/${/<form[^>]* action="\/?([^"]*)"/.exec((await direct.visit('/')).text)?.[1] ?? ''}`;
});
afterAll(() => Promise.all([direct.stop(), proxied.stop()]));

/** Posts the home page's form as a browser without JavaScript does. */
function submit(server: Shrink, fields: Record<string, string>, headers: object = { origin: server.origin }) {
  return server.visit(action, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
    body: new URLSearchParams({ url: 'https://example.com/', ...fields }).toString(),
  });
}

const FORWARDED = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 's.example' };

describe('the form', () => {
  it.each(['localhost:3000', '127.0.0.1:3000', 'shrink.lan'])(
    'works on http://%s with no settings',
    async (host) => {
      const customAlias = host.replace(':', '-');
      const { status, text } = await submit(direct, { customAlias }, { host, origin: `http://${host}` });
      expect(status).toBe(200);
      expect(text).toContain(`http://${host}/${customAlias}`);
    },
  );

  it('gives https links behind a trusted TLS proxy', async () => {
    const { text } = await submit(
      proxied,
      { customAlias: 'tls' },
      { ...FORWARDED, origin: 'https://s.example' },
    );
    expect(text).toContain('https://s.example/tls');
  });

  it('works behind a TLS proxy that only passes the host on', async () => {
    expect((await submit(direct, {}, { host: 's.example', origin: 'https://s.example' })).status).toBe(200);
  });

  it.each([
    ['another site', { origin: 'https://other.example' }],
    ['another site that says so', { origin: 'https://other.example', 'sec-fetch-site': 'cross-site' }],
    ['another port', { host: 'localhost:3000', origin: 'http://localhost:3001' }],
    ['a sandboxed frame', { origin: 'null' }],
    ['a site named by an untrusted proxy', { ...FORWARDED, origin: 'https://s.example' }],
  ])('refuses a post from %s, and stores nothing', async (_from, headers) => {
    expect((await submit(direct, { customAlias: 'foreign' }, headers)).status).toBe(403);
    expect((await direct.visit('/foreign')).status).toBe(404);
  });

  it('takes an empty alias and expiry as not set', async () => {
    const { text } = await submit(direct, { customAlias: '', ttl_seconds: '', expires_at: '' });
    const code = new RegExp(`${direct.origin}/(\\w{7})\\b`).exec(text)?.[1];
    expect((await direct.api('GET', `/api/v1/stats/${code}`)).body.data).toMatchObject({ expiresAt: null });
  });

  it('gives back what was typed as text', async () => {
    const { status, text } = await submit(direct, { url: '"><b>typed' });
    expect(status).toBe(400);
    expect(text).toContain('typed');
    expect(text).not.toContain('<b>typed');
  });
});

it('forwarding headers shape the short link only when they come from a trusted proxy', async () => {
  const request = { body: { url: 'https://example.com/', customAlias: 'via' }, headers: FORWARDED };
  const shortUrl = async (server: Shrink) =>
    (await server.api('POST', '/api/v1/shorten', request)).body.data.shortUrl;
  expect(await shortUrl(proxied)).toBe('https://s.example/via');
  expect(await shortUrl(direct)).toBe(`${direct.origin}/via`);
});
