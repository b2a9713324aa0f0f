import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());

const url = 'https://example.com/page';
const post = (body: unknown, headers = {}) => shrink.api('POST', '/api/v1/shorten', { body, headers });

describe('shortening', () => {
  it("answers with the owner's view and a manage token", async () => {
    const { status, body } = await post({ url });
    expect(status).toBe(201);
    expect(body.status).toBe('success');
    expect(body.data).toMatchObject({
      code: expect.stringMatching(/^[^\W_0Oo1lIi]{7}$/),
      shortUrl: `${shrink.origin}/${body.data.code}`,
      originalUrl: url,
      createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
      expiresAt: null,
      clicks: 0,
      manageToken: expect.stringMatching(/^[\da-f]{48}$/),
      deleteToken: body.data.manageToken,
    });
  });

  it('gives the same URL a new code and token each time', async () => {
    const [first, second] = [await shrink.shorten(), await shrink.shorten()];
    expect(second.code).not.toBe(first.code);
    expect(second.manageToken).not.toBe(first.manageToken);
  });

  it('shows the token once', async () => {
    const { code, manageToken } = await shrink.shorten({ url });
    const stats = await shrink.api('GET', `/api/v1/stats/${code}`);
    expect(stats.body.data).toMatchObject({ code, originalUrl: url, clicks: 0 });
    expect(stats.text + shrink.output()).not.toContain(manageToken);
  });

  it('reads JSON that `curl -d` labels as a form', async () => {
    expect((await post({ url }, { 'content-type': 'application/x-www-form-urlencoded' })).status).toBe(201);
  });

  it('follows ORIGIN and CODE_LENGTH', async () => {
    const other = await shrinkForTest({ ORIGIN: 'https://s.example', CODE_LENGTH: '10' });
    expect((await other.shorten()).shortUrl).toMatch(/^https:\/\/s\.example\/\w{10}$/);
  });

  it.each([
    ['broken JSON', '{"url":', { reason: 'invalid_json' }],
    ['a list', [url], { reason: 'invalid_input' }],
    ['a missing URL', {}, { reason: 'invalid_input', field: 'url' }],
    ['a URL that is no text', { url: 5 }, { reason: 'invalid_input', field: 'url' }],
    ['a misspelt field', { url, custom_alias: 'x' }, { reason: 'unknown_field', field: 'custom_alias' }],
  ])('refuses %s', async (_what, sent, failure) => {
    const { status, body } = await post(sent);
    expect(status).toBe(400);
    expect(body).toMatchObject({ error: expect.any(String), message: expect.any(String), ...failure });
  });

  it('refuses a body over the limit', async () => {
    const { status, body } = await post({ url: 'a'.repeat(1024 * 1024) }, { connection: 'keep-alive' });
    expect([status, body.reason]).toEqual([413, 'too_large']);
  });
});

describe('an alias', () => {
  it.each([
    ['api', /reserved/],
    ['Admin', /reserved/],
    ['.', /dot/],
    ['a//b', /slash is empty/],
    ['a b', /space/],
  ])('%j is refused with the cause', async (customAlias, cause) => {
    const { status, body } = await post({ url, customAlias });
    expect(status).toBe(400);
    expect(body).toMatchObject({ field: 'customAlias', message: expect.stringMatching(cause) });
  });

  it.each([
    ['taken', 'taken'],
    ['lower', 'LOWER'],
    ['caf\u00e9', 'cafe\u0301'],
  ])('%s keeps its link when someone asks for %s', async (first, second) => {
    await shrink.shorten({ url, customAlias: first });
    const { status, body } = await post({ url: 'https://example.org/', customAlias: second });
    expect(status).toBe(409);
    expect(body).toMatchObject({ reason: 'alias_taken', field: 'customAlias' });
    expect((await shrink.visit(`/${second}`)).headers.location).toBe(url);
  });

  it('goes to exactly one of 30 requests that race for it through two servers', async () => {
    const servers = [shrink, await shrinkForTest(shrink.env)];
    const replies = await Promise.all(
      Array.from({ length: 30 }, (_, n) =>
        servers[n % 2].api('POST', '/api/v1/shorten', { body: { url: `${url}/${n}`, customAlias: 'race' } }),
      ),
    );
    const statuses = replies.map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([201, ...Array(29).fill(409)]);
    for (const server of servers) {
      expect((await server.visit('/race')).headers.location).toBe(`${url}/${statuses.indexOf(201)}`);
    }
  });
});
