import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { RATES } from '$lib/domain/limits';
import { shortenRequest } from '$lib/domain/links/requests';
import { shrinkForTest } from '../../support/for-test';
import { overHttp, overStdio } from '../../support/clients/mcp';
import { startRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const url = 'https://example.com/menu';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());

describe.each([
  ['HTTP', overHttp],
  ['standard input and output', overStdio],
])('over %s', (_, connect) => {
  it('lists its tools, and says which of them only read', async () => {
    const { tools, client } = await connect(shrink.origin);
    expect(client.getServerVersion()?.name).toBe('shrink');
    expect(
      tools.map(({ name, inputSchema, annotations }) => [
        name,
        inputSchema.required,
        annotations?.readOnlyHint,
      ]),
    ).toEqual([
      ['shorten_url', ['url'], false],
      ['expand_url', ['code'], false],
      ['peek_url', ['code'], true],
      ['url_stats', ['code'], true],
      ['period_stats', undefined, true],
      ['list_links', undefined, true],
      ['search_links', ['search'], true],
      ['change_links', undefined, false],
      ['undo_change', ['id'], false],
    ]);
    expect(Object.keys(tools[0]!.inputSchema.properties!)).toEqual(
      expect.arrayContaining(Object.keys(shortenRequest.shape)),
    );
    await expect(client.callTool({ name: 'constructor' })).rejects.toThrow(/Use one of shorten_url/);
  });

  it('shortens, counts an expansion and no peek, and answers as the API does', async () => {
    const { call, protocolErrors } = await connect(shrink.origin);
    const { code, shortUrl } = await call('shorten_url', { url });
    expect(shortUrl).toBe(`${shrink.origin}/${code}`);
    expect(await call('peek_url', { code })).toEqual(
      (await shrink.api('GET', `/api/v1/peek/${code}`)).body.data,
    );
    expect(await call('expand_url', { code })).toEqual({ code, originalUrl: url });
    expect(await shrink.flushedClicks(code)).toBe(1);
    expect(await call('url_stats', { code })).toMatchObject({ clicks: 1, uniqueVisitors: 1, botClicks: 0 });
    expect(await call('url_stats', { code, to: '2020-01-01' })).toMatchObject({ clicks: 0 });
    expect(protocolErrors).toEqual([]);
  });

  it('takes the options, campaign tags, and null for an argument that is left out', async () => {
    const { call } = await connect(shrink.origin);
    const rules = [{ when: { device: ['ios'] }, url: 'https://example.com/ios' }];
    const options = { title: 'Menu', tags: ['food'], rules };
    const made = await call('shorten_url', { url, ...options, max_clicks: 3, utm_term: null });
    expect(made).toMatchObject({ ...options, maxClicks: 3, originalUrl: url });
    expect(await call('peek_url', { code: made.code, token: null })).toMatchObject({ maxClicks: 3 });
    const utm = { utm_source: 'a', utm_medium: 'b', utm_campaign: 'c' };
    expect((await call('shorten_url', { url, ...utm })).originalUrl).toBe(
      `${url}?${new URLSearchParams(utm)}`,
    );
    expect(await call('shorten_url', { url, utm_source: 'a' })).toMatchObject({ field: 'utm_medium' });
  });

  it('takes a whole short link for a code, unless it is another server’s', async () => {
    const { call } = await connect(shrink.origin);
    const customAlias = `меню-${connect.name}`;
    const { shortUrl } = await call('shorten_url', { url, customAlias });
    for (const code of [customAlias, shortUrl, `${shortUrl}?a=b`, shortUrl.replace('http://', '')]) {
      expect(await call('peek_url', { code })).toMatchObject({ code: customAlias });
    }
    expect(await call('peek_url', { code: `https://other.example/${customAlias}` })).toMatchObject({
      reason: 'invalid_input',
      field: 'code',
    });
    expect(await call('peek_url', { code: `${shrink.origin}/%ff` })).toMatchObject({ reason: 'not_found' });
  });

  it('refuses in the words of the API', async () => {
    const { call } = await connect(shrink.origin);
    const { code } = await shrink.shorten();
    const bodies = [
      {},
      { url: 'javascript:1' },
      { url, alias: 'a' },
      { url, ttl_seconds: 1 },
      { url, customAlias: code },
    ];
    for (const body of bodies) {
      expect(await call('shorten_url', body)).toEqual(
        (await shrink.api('POST', '/api/v1/shorten', { body })).body,
      );
    }
    for (const tool of ['expand_url', 'peek_url', 'url_stats']) {
      expect(await call(tool)).toMatchObject({ message: 'code is required.' });
      expect(await call(tool, { code: 'none' })).toMatchObject({ reason: 'not_found' });
    }
  });

  it('keeps a link’s secrets behind its password, its click limit and its tokens', async () => {
    const { call } = await connect(shrink.origin);
    const password = 'open sesame';
    const { code, manageToken, statsToken } = await shrink.shorten({
      url,
      password,
      max_clicks: 1,
      private_stats: true,
    });
    expect(await call('peek_url', { code })).toMatchObject({ originalUrl: null, clicks: null });
    expect(await call('peek_url', { code, token: manageToken })).toMatchObject({ originalUrl: url });
    expect(await call('url_stats', { code })).toMatchObject({ reason: 'token_required' });
    expect(await call('url_stats', { code, token: 'guess' })).toMatchObject({ reason: 'wrong_token' });
    expect(await call('url_stats', { code, token: statsToken })).toMatchObject({
      originalUrl: null,
      clicks: 0,
    });
    expect(await call('expand_url', { code })).toMatchObject({ reason: 'password_required' });
    expect(await call('expand_url', { code, password: 'guess' })).toMatchObject({ reason: 'wrong_password' });
    expect(await call('expand_url', { code, password })).toMatchObject({ originalUrl: url });
    expect(await call('expand_url', { code, password })).toMatchObject({ reason: 'used_up' });
  });

  it('obeys CREATE_ACCESS', async () => {
    const { origin } = await shrinkForTest({ CREATE_ACCESS: 'admin' });
    const shorten = async (token?: string) => (await connect(origin, token)).call('shorten_url', { url });
    expect(await shorten()).toMatchObject({ reason: 'token_required' });
    expect(await shorten('00'.repeat(24))).toMatchObject({ reason: 'wrong_token' });
    expect(await shorten(ADMIN_TOKEN)).toMatchObject({ originalUrl: url });
  });

  it('shares each rate limit with the API', async () => {
    const limited = await shrinkForTest({ RATE_LIMITS: '0.1' });
    const { call } = await connect(limited.origin);
    const code = 'none';
    for (const [kind, tool, input, method, path] of [
      ['create', 'shorten_url', { url }, 'POST', '/api/v1/shorten'],
      ['stats', 'url_stats', { code }, 'GET', '/api/v1/stats/none'],
      ['api', 'peek_url', { code }, 'GET', '/api/v1/expand/none'],
    ] as const) {
      for (let calls = 1; calls < RATES[kind] / 10; calls++) await limited.api(method, path);
      expect((await call(tool, input)).reason).not.toBe('rate_limited');
      expect(await call(tool, input)).toMatchObject({
        reason: 'rate_limited',
        retryAfterSeconds: expect.any(Number),
      });
      expect((await limited.api(method, path)).status).toBe(429);
    }
    expect(await call('expand_url', { code })).toMatchObject({ reason: 'rate_limited' });
  });

  it('says when Redis is away, and works again when it is back', async () => {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    const { origin } = await shrinkForTest({ REDIS_URL: redis.url });
    await redis.kill();
    const { call } = await connect(origin);
    expect(await call('shorten_url', { url })).toMatchObject({ reason: 'unavailable', retryAfterSeconds: 2 });
    await redis.restart();
    await expect.poll(() => call('shorten_url', { url })).toMatchObject({ originalUrl: url });
  });
});
