import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';

describe.each([
  ['the fast path', true],
  ['the route', false],
])('%s', (_, fastPath) => {
  let shrink: Shrink;
  let owner: string;
  beforeAll(async () => {
    shrink = await startShrink({}, { fastPath });
    owner = (
      await shrink.shorten({ url: `${E}/me`, customAlias: 'Code', forward_path: true, forward_query: true })
    ).manageToken;
    for (const [customAlias, forward_path] of [
      ['code/old', true],
      ['code/one', false],
    ]) {
      await shrink.api('POST', '/api/v1/shorten', {
        body: { url: `${E}/${customAlias}`, customAlias, forward_path },
        token: owner,
      });
    }
    await shrink.shorten({ url: `${E}/search?q={path}`, customAlias: 'q', forward_path: true });
    await shrink.shorten({ url: `${E}/plain`, customAlias: 'plain' });
  });
  afterAll(() => shrink.stop());

  it.each([
    ['/Code', `${E}/me`],
    ['/code/shrink/issues?page=2', `${E}/me/shrink/issues?page=2`],
    ['/Code/Docs/', `${E}/me/Docs/`],
    ['/code/old/x', `${E}/code/old/x`],
    ['/code/one', `${E}/code/one`],
    ['/code/one/x', `${E}/me/one/x`],
    ['/q/two words', `${E}/search?q=two%20words`],
    ['/q/c%2B%2B', `${E}/search?q=c%2B%2B`],
    ['/plain/x', 404],
    ['/code/a%2F..%2F..%2Fb', 404],
    [`/code/${'a/'.repeat(2100)}`, 404],
  ])('leads %.60s to %s', async (path, expected) => {
    const { status, headers } = await shrink.visit(path);
    expect(headers.location ?? status).toBe(expected);
  });

  it('previews where that very path leads', async () => {
    for (const path of ['/code/a/b+', '/preview/code/a/b'])
      expect((await shrink.visit(path)).text).toContain('/me/a/b');
    const { data } = (await shrink.api('GET', '/api/v1/peek/code%2Fa%2Fb')).body;
    expect(data).toMatchObject({ code: 'Code', forwardPath: true, currentDestination: `${E}/me/a/b` });
  });

  it('carries the path through a gate', async () => {
    await shrink.shorten({
      url: `${E}/in`,
      customAlias: 'gated',
      forward_path: true,
      password: 'open sesame',
    });
    const { location } = (await shrink.visit('/gated/a%20b/')).headers;
    expect(location).toBe('/preview/gated/a%20b/');
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const passed = await shrink.visit(location!, { method: 'POST', headers, body: 'password=open+sesame' });
    expect(passed.headers.location).toBe(`${E}/in/a%20b/`);
  });

  it('shows the change in the history, and lets a lock freeze it', async () => {
    const { code, manageToken: token } = await shrink.shorten();
    const edit = (body: object) => shrink.api('PATCH', `/api/v1/links/${code}`, { body, token });
    await edit({ forward_path: true, locked: true });
    expect((await shrink.api('GET', `/api/v1/peek/${code}`)).body.data.history).toMatchObject([
      { forwardPath: false },
    ]);
    expect((await edit({ forward_path: false })).body).toMatchObject({
      reason: 'locked',
      field: 'forward_path',
    });
  });

  it('refuses {path} in the host', async () => {
    const body = { url: 'https://{path}.example.com/', forward_path: true };
    expect((await shrink.api('POST', '/api/v1/shorten', { body })).body.reason).toBe('invalid_url');
  });

  it('redirects every method with 307 and 308, and no other status', async () => {
    const headers = {
      origin: 'https://elsewhere.example',
      'content-type': 'application/x-www-form-urlencoded',
    };
    for (const [redirect_status, expected] of [
      [307, 307],
      [308, 308],
      [302, 405],
    ]) {
      const { code } = await shrink.shorten({ redirect_status });
      for (const method of ['POST', 'PUT', 'DELETE', 'OPTIONS']) {
        expect((await shrink.visit(`/${code}`, { method, headers, body: 'a=1' })).status, method).toBe(
          expected,
        );
      }
    }
  });
});
