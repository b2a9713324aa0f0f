import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const at = (name: string | number) => `https://example.com/${name}`;

let shrink: Shrink;
let redis: Awaited<ReturnType<typeof connectRedis>>;
beforeAll(async () => {
  shrink = await startShrink({ DOMAINS: 'https://go.example' });
  redis = await connectRedis();
});
afterEach(() => shrink.clock.reset());
afterAll(async () => {
  redis.destroy();
  await shrink.stop();
});

async function owned(fields?: Record<string, unknown>) {
  const link = await shrink.shorten(fields);
  const call = (method: string, body?: object, token = link.manageToken) =>
    shrink.api(method, `/api/v1/links/${link.code}`, { body, token });
  return {
    ...link,
    call,
    edit: (body: object) => call('PATCH', body),
    read: async () => (await call('GET')).body.data,
    peek: async () => (await shrink.api('GET', `/api/v1/peek/${link.code}`)).body.data,
    keys: () => redis.keys(`${shrink.prefix}:*{${link.code.toLowerCase()}}*`),
  };
}

const create = (customAlias: string) =>
  shrink.api('POST', '/api/v1/shorten', { body: { url: at('new'), customAlias } });

describe('an edit', () => {
  it.each(['GET', 'PATCH', 'DELETE'])('by %s needs the link’s own token or the admin’s', async (method) => {
    const [link, stranger] = [await owned(), await owned()];
    const body = method === 'PATCH' ? {} : undefined;
    const bare = await shrink.api(method, `/api/v1/links/${link.code}`, { body });
    expect([bare.status, bare.body.reason]).toEqual([401, 'token_required']);
    expect((await link.call(method, body, stranger.manageToken)).body.reason).toBe('wrong_token');
    expect((await link.call(method, body, ADMIN_TOKEN)).status).toBe(200);
  });

  it('sets every field, and null gives each its default again', async () => {
    const link = await owned();
    const before = await link.read();
    const fields = {
      expires_at: '2130-01-01T12:00:00+03:00',
      starts_at: '2020-01-01T00:00:00Z',
      max_clicks: 5,
      password: 'open sesame',
      private_stats: true,
      force_preview: true,
      forward_query: true,
      redirect_status: 307,
      listed: true,
      title: ' Menu ',
      tags: ['a', ' b', 'a'],
      domain: 'Go.Example',
      enabled: false,
    };
    expect((await link.edit(fields)).body.data.statsToken).toMatch(/^[0-9a-f]{48}$/);
    expect((await link.edit({ private_stats: true })).body.data.statsToken).toBeUndefined();
    expect(await link.read()).toMatchObject({
      shortUrl: `https://go.example/${link.code}`,
      expiresAt: '2130-01-01T09:00:00.000Z',
      startsAt: '2020-01-01T00:00:00.000Z',
      maxClicks: 5,
      passwordProtected: true,
      privateStats: true,
      forcePreview: true,
      forwardQuery: true,
      redirectStatus: 307,
      listed: true,
      title: 'Menu',
      tags: ['a', 'b'],
      enabled: false,
      state: 'disabled',
    });
    await link.edit(Object.fromEntries(Object.keys(fields).map((name) => [name, null])));
    expect(await link.read()).toEqual(before);
  });

  it.each([
    [{ url: null }, 'url'],
    [{ url: 'http://localhost/' }, 'url'],
    [{ customAlias: 'new' }, 'customAlias'],
    [{ password: 'abc' }, 'password'],
    [{ max_clicks: 0 }, 'max_clicks'],
    [{ redirect_status: 303 }, 'redirect_status'],
    [{ title: 'x'.repeat(201) }, 'title'],
    [{ tags: ['a\nb'] }, 'tags[0]'],
    [{ tags: [...'abcdefghijklmnopqrstu'] }, 'tags'],
    [{ domain: 'other.example' }, 'domain'],
    [{ ttl_seconds: 60, starts_at: '2130-01-01T00:00:00Z' }, 'starts_at'],
  ])('with %j is refused whole, naming %s', async (body, field) => {
    const link = await owned();
    const reply = await link.edit({ listed: true, ...body });
    expect([reply.status, reply.body.field]).toEqual([400, field]);
    expect((await link.read()).listed).toBe(false);
  });

  it('shows at once here, and soon on another server', async ({ onTestFinished }) => {
    const other = await startShrink(shrink.env);
    onTestFinished(other.stop);
    const link = await owned();
    const seen = async (server: Shrink) => {
      const { status, headers } = await server.visit(`/${link.code}`);
      return headers.location ?? status;
    };
    await Promise.all([seen(shrink), seen(other)]);
    for (const [change, expected] of [
      [() => link.edit({ url: at('b') }), at('b')],
      [() => link.edit({ enabled: false }), 410],
      [() => link.edit({ enabled: true }), at('b')],
      [() => link.call('DELETE'), 404],
    ] as const) {
      await change();
      expect(await seen(shrink)).toBe(expected);
      await expect.poll(() => seen(other)).toBe(expected);
    }
  });

  it('brings an expired link back, and takes the TTL off all its keys', async () => {
    const link = await owned({ ttl_seconds: 60 });
    await link.edit({ url: at('b') });
    await shrink.visit(`/${link.code}`);
    expect(await shrink.flushedClicks(link.code)).toBe(1);
    // The day's visitors have a shorter TTL of their own.
    const lasting = async () => (await link.keys()).filter((key: string) => !/:v[01]:/.test(key));
    const ttls = async () => Promise.all((await lasting()).map((key: string) => redis.ttl(key)));
    expect(Math.min(...(await ttls()))).toBeGreaterThan(0);
    await shrink.clock.advance(61_000);
    expect((await link.read()).state).toBe('expired');
    await link.edit({ expires_at: null });
    expect(new Set(await ttls())).toEqual(new Set([-1]));
    expect((await link.peek()).history).toHaveLength(1);
    expect((await shrink.visit(`/${link.code}`)).status).toBe(302);
  });
});

describe('the history', () => {
  it('lists every earlier destination, newest first, and no other edit', async () => {
    const link = await owned({ url: at('a') });
    for (const body of [{ url: at('b') }, { title: 'x', url: at('b') }, { url: at('c') }])
      await link.edit(body);
    expect((await link.peek()).history).toEqual([
      { url: at('b'), rules: [], forwardPath: false, replacedAt: expect.any(String) },
      { url: at('a'), rules: [], forwardPath: false, replacedAt: expect.any(String) },
    ]);
  });

  it('loses nothing to concurrent edits, and refuses the 101st', async () => {
    const link = await owned({ url: at(0) });
    for (let first = 1; first <= 100; first += 10) {
      await Promise.all(Array.from({ length: 10 }, (_, index) => link.edit({ url: at(first + index) })));
    }
    const { originalUrl, history } = await link.read();
    expect(new Set([originalUrl, ...history.map(({ url }: { url: string }) => url)]).size).toBe(101);
    expect((await link.edit({ url: at('more') })).body.reason).toBe('history_full');
    expect((await link.edit({ enabled: false })).status).toBe(200);
  });

  it.each([{ password: 'open sesame' }, { max_clicks: 3 }, { starts_at: '2130-01-01T00:00:00Z' }])(
    'shows only the date of a destination that was always behind %j',
    async (gate) => {
      const link = await owned({ url: at('draft'), ...gate });
      await link.edit({ url: at('final'), password: null, max_clicks: null, starts_at: null });
      expect((await link.peek()).history).toEqual([
        { url: null, rules: null, forwardPath: null, replacedAt: expect.any(String) },
      ]);
      expect((await link.read()).history[0].url).toBe(at('draft'));
    },
  );

  it.each([{ password: 'open sesame' }, { enabled: false }, { starts_at: '2130-01-01T00:00:00Z' }])(
    'cannot be rid of a public destination by %j before the edit',
    async (gate) => {
      const link = await owned({ url: at('bait') });
      await link.edit(gate);
      await link.edit({ title: 'Harmless' });
      await link.edit({ url: at('switch'), password: null, enabled: true, starts_at: null });
      expect((await link.peek()).history[0].url).toBe(at('bait'));
    },
  );
});

describe('a lock', () => {
  it.each([{ url: at('b') }, { forward_query: true }, { locked: false }, { locked: null }])(
    'refuses %j, from the admin too',
    async (body) => {
      const link = await owned();
      await link.edit({ locked: true });
      for (const token of [link.manageToken, ADMIN_TOKEN]) {
        const { status, body: error } = await link.call('PATCH', body, token);
        expect([status, error.reason, error.field]).toEqual([409, 'locked', Object.keys(body)[0]]);
      }
    },
  );

  it('allows what leaves the destination alone', async () => {
    const link = await owned({ url: at('a'), locked: true });
    expect((await link.edit({ url: at('a'), title: 'x', enabled: false })).status).toBe(200);
  });

  it('keeps the code from everyone after a delete, and its visitors from the lower-case code', async () => {
    const link = await owned({ customAlias: 'Poster', locked: true });
    await link.call('DELETE');
    expect((await create('Poster')).status).toBe(409);
    expect((await create('poster')).status).toBe(409);
    const body = { url: at('other'), customAlias: 'poster' };
    expect((await shrink.api('POST', '/api/v1/shorten', { body, token: ADMIN_TOKEN })).status).toBe(201);
    expect((await shrink.visit('/Poster')).status).toBe(404);
    expect((await shrink.api('GET', '/api/v1/expand/Poster')).status).toBe(404);
  });

  it('keeps the code after Redis has removed the expired link', async () => {
    await shrink.clock.advance(-40 * 86_400_000);
    await owned({ customAlias: 'old-locked', locked: true, ttl_seconds: 60 });
    await owned({ customAlias: 'old-plain', ttl_seconds: 60 });
    await shrink.clock.reset();
    expect([(await create('old-locked')).status, (await create('old-plain')).status]).toEqual([409, 201]);
  });
});

describe('a delete', () => {
  it('removes every key, and frees the code for a link with no past', async () => {
    const link = await owned({ customAlias: 'again' });
    await link.edit({ url: at('b') });
    await shrink.visit('/again');
    expect(await shrink.flushedClicks('again')).toBe(1);
    expect((await link.call('DELETE')).body).toEqual({
      status: 'success',
      message: expect.any(String),
      data: { code: 'again' },
    });
    expect(await link.keys()).toEqual([]);
    expect((await link.call('DELETE')).status).toBe(404);
    expect(await (await owned({ customAlias: 'again' })).peek()).toMatchObject({ clicks: 0, history: [] });
  });

  it.each([
    'batch',
    'shorten',
    'links',
    'export',
    'import',
    'unshorten',
    'trending',
    'stats',
    'link',
    '메뉴',
  ])('by delete_token works for the code %s', async (code) => {
    const { deleteToken } = await shrink.shorten({ customAlias: code });
    expect(await shrink.clicks(code)).toBe(0);
    expect((await shrink.api('DELETE', `/api/v1/${code}?delete_token=wrong`)).status).toBe(401);
    expect((await shrink.api('DELETE', `/api/v1/${code}?delete_token=${deleteToken}`)).status).toBe(200);
    expect((await shrink.visit(`/${code}`)).status).toBe(404);
  });

  it('takes only the exact code', async () => {
    await owned({ customAlias: 'exact' });
    expect((await shrink.api('DELETE', '/api/v1/links/Exact', { token: ADMIN_TOKEN })).status).toBe(404);
  });
});

it('neither Redis nor the log holds a token or a password', async () => {
  const link = await owned({ password: 'open sesame', private_stats: true });
  await shrink.api('GET', `/api/v1/stats/${link.code}?token=${link.statsToken}`);
  const stored = await redis.get((await link.keys()).find((key: string) => key.includes(':l:')));
  expect(stored).toContain(link.originalUrl);
  for (const secret of ['open sesame', link.manageToken, link.statsToken, ADMIN_TOKEN]) {
    expect(`${stored}${shrink.output()}`).not.toContain(secret);
  }
});

describe('If-Match', () => {
  async function tagged() {
    const link = await owned();
    const send = (method: string, tag: string, body?: object) =>
      shrink.api(method, `/api/v1/links/${link.code}`, {
        body,
        token: link.manageToken,
        headers: { 'if-match': tag },
      });
    return { ...link, send, tag: (await link.call('GET')).headers.etag! };
  }

  it('lets one of several edits with the same tag through, and stops a stale delete', async () => {
    const link = await tagged();
    const replies = await Promise.all([1, 2, 3, 4].map((n) => link.send('PATCH', link.tag, { url: at(n) })));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412]);
    const winner = replies.find(({ status }) => status === 200)!;
    expect(await link.read()).toMatchObject({ originalUrl: winner.body.data.originalUrl, history: [{}] });

    const stale = await link.send('DELETE', link.tag);
    expect(stale.body).toMatchObject({ reason: 'precondition_failed', field: 'If-Match' });
    expect(stale.headers['access-control-allow-headers']).toContain('if-match');
    expect(stale.headers['access-control-expose-headers']).toContain('etag');
    expect((await link.send('DELETE', winner.headers.etag!)).status).toBe(200);
  });

  it('minds neither clicks nor what a proxy adds to the tag, and takes a list or a star', async () => {
    const link = await tagged();
    await shrink.visit(`/${link.code}`);
    await expect.poll(async () => (await link.call('GET')).headers.etag).not.toBe(link.tag);
    expect((await link.send('PATCH', 'nonsense', {})).status).toBe(412);
    expect((await link.send('PATCH', `"other", W/${link.tag.slice(0, -1)}-gzip"`, {})).status).toBe(200);
    expect((await link.send('PATCH', '*', {})).status).toBe(200);
  });
});

it('a manage link is refused as a destination, and as that of a rule', async () => {
  const link = await owned();
  const rules = [{ when: { device: ['ios'] }, url: link.manageUrl }];
  expect((await link.edit({ url: link.manageUrl })).body).toMatchObject({
    reason: 'invalid_url',
    field: 'url',
  });
  expect((await link.edit({ rules })).body).toMatchObject({ reason: 'invalid_url', field: 'rules[0].url' });
});
