import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { startShrink, type Shrink } from '../../support/server';

const SECRET = 'https://example.com/secret';

let shrink: Shrink;
let other: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
  other = await startShrink(shrink.env, { fastPath: false });
});
afterEach(() => Promise.all([shrink.clock.reset(), other.clock.reset()]));
afterAll(() => Promise.all([shrink.stop(), other.stop()]));

const verify = (code: string, body: object, server = shrink) =>
  server.api('POST', `/api/v1/verify/${code}`, { body });
const peek = (code: string, token?: string) => shrink.api('GET', `/api/v1/peek/${code}`, { token });

/** What the fast path answers, once the route is seen to agree. */
async function visit(path: string) {
  const [fast, route] = (await Promise.all([shrink.visit(path), other.visit(path)])).map((reply) => ({
    status: reply.status,
    location: reply.headers.location,
    caching: reply.headers['cache-control'],
    heading: /<h1[^>]*>([^<]*)/.exec(reply.text)?.[1],
  }));
  expect(route).toEqual(fast);
  return fast!;
}

describe('a redirect', () => {
  it.each([
    [301, 'private, max-age=300'],
    [302, 'private, no-store'],
    [307, 'private, no-store'],
    [308, 'private, max-age=300'],
  ])('can be a %i, with %s', async (status, caching) => {
    const { code } = await shrink.shorten({ redirect_status: status });
    expect(await visit(`/${code}`)).toMatchObject({ status, caching });
  });

  it.each([
    ['/?a=1#top', '?my%20key=1', '/?a=1&my%20key=1#top'],
    ['/', '?a=%3D&a+b&flag', '/?a=%3D&a+b&flag'],
    ['/?a=1&', '?a=2', '/?a=1&a=2'],
    ['/#/map?x', '?y', '/?y#/map?x'],
    ['/?', '?', '/?'],
    ['/', `?q="<'>`, '/?q=%22%3C%27%3E'],
  ])('to %s forwards %s as %s', async (own, query, joined) => {
    const { code } = await shrink.shorten({ url: `https://example.com${own}`, forward_query: true });
    expect((await visit(`/${code}${query}`)).location).toBe(`https://example.com${joined}`);
  });

  it('does not exist before its start', async () => {
    const { code, manageToken } = await shrink.shorten({ starts_at: new Date(Date.now() + 3_600_000) });
    expect((await visit(`/${code}`)).status).toBe(404);
    expect((await peek(code)).status).toBe(404);
    expect((await peek(code, manageToken)).body.data.state).toBe('scheduled');
    for (const server of [shrink, other]) await server.clock.advance(3_600_000);
    expect((await visit(`/${code}`)).status).toBe(302);
  });

  it.each([{ password: 'open sesame' }, { max_clicks: 1 }, { force_preview: true }])(
    'with %o leads to the preview, keeps the query and counts nothing',
    async (gate) => {
      const { code } = await shrink.shorten({ ...gate, redirect_status: 301 });
      expect(await visit(`/${code}?a=1`)).toMatchObject({
        status: 302,
        location: `/preview/${code}?a=1`,
        caching: 'private, no-store',
      });
      // Another link's click shows that a flush has happened since.
      const witness = await shrink.shorten();
      await visit(`/${witness.code}`);
      await other.flush();
      expect(await shrink.flushedClicks(witness.code)).toBe(2);
      expect(await shrink.clicks(code)).toBe(0);
    },
  );
});

describe('a password', () => {
  it('releases the destination only when it is right, and then counts', async () => {
    const password = `café ${'x'.repeat(100)}`;
    const { code } = await shrink.shorten({ url: SECRET, password });
    expect((await shrink.api('GET', `/api/v1/expand/${code}`)).body.reason).toBe('password_required');
    expect((await verify(code, {})).status).toBe(401);
    expect((await verify(code, { password: password.slice(0, -1) })).body).toMatchObject({
      reason: 'wrong_password',
      field: 'password',
    });
    const { body } = await verify(code, { password: password.normalize('NFD') });
    expect(body.data).toEqual({ code, originalUrl: SECRET });
    expect(await shrink.flushedClicks(code)).toBe(1);
  });

  it('hides the destination from peek, except for the owner', async () => {
    const { code, manageToken } = await shrink.shorten({ url: SECRET, password: 'open sesame' });
    const hidden = { originalUrl: null, currentDestination: null, rules: null, history: null };
    expect((await peek(code)).body.data).toMatchObject({ ...hidden, passwordProtected: true });
    expect((await peek(code, manageToken)).body.data.originalUrl).toBe(SECRET);
  });

  it('is turned away when too many wait, while redirects go on', async () => {
    const { code } = await shrink.shorten({ password: 'open sesame' });
    const plain = await shrink.shorten();
    let answered = 0;
    const guesses = Array.from({ length: 130 }, () =>
      verify(code, { password: 'guess' }).finally(() => answered++),
    );
    await Promise.race(guesses);
    expect((await shrink.visit(`/${plain.code}`)).status).toBe(302);
    expect(answered).toBeLessThan(guesses.length);
    expect(new Set((await Promise.all(guesses)).map(({ status }) => status))).toEqual(new Set([401, 429]));
  });
});

describe('a click limit', () => {
  it('is exact when 40 visitors race through two servers', async () => {
    const { code } = await shrink.shorten({ url: SECRET, max_clicks: 7 });
    const replies = await Promise.all(
      Array.from({ length: 40 }, (_, index) => verify(code, {}, index % 2 ? shrink : other)),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([
      ...Array(7).fill(200),
      ...Array(33).fill(410),
    ]);
    expect(await shrink.clicks(code)).toBe(7);
    expect(await visit(`/${code}`)).toMatchObject({ status: 410, heading: 'This link is used up' });
  });

  it.each([{ 'user-agent': 'Slackbot-LinkExpanding 1.0' }, { 'sec-purpose': 'prefetch' }])(
    'is used by a release with %o',
    async (headers) => {
      const { code } = await shrink.shorten({ max_clicks: 1 });
      expect((await shrink.api('GET', `/api/v1/expand/${code}`, { headers })).status).toBe(200);
      expect((await shrink.api('GET', `/api/v1/expand/${code}`)).body.reason).toBe('used_up');
    },
  );

  it('is not used by HEAD, peek or a wrong password', async () => {
    const { code } = await shrink.shorten({ max_clicks: 1, password: 'open sesame' });
    await shrink.visit(`/api/v1/expand/${code}`, { method: 'HEAD' });
    await peek(code);
    await verify(code, { password: 'wrong' });
    expect((await verify(code, { password: 'open sesame' })).status).toBe(200);
  });

  it('can be raised once it is reached', async () => {
    const { code, manageToken: token } = await shrink.shorten({ max_clicks: 1 });
    await verify(code, {});
    await shrink.api('PATCH', `/api/v1/links/${code}`, { token, body: { max_clicks: 2 } });
    expect([(await verify(code, {})).status, (await verify(code, {})).status]).toEqual([200, 410]);
  });
});

describe('private statistics', () => {
  it('open to their own token, which can do nothing else', async () => {
    const { code, statsToken, manageToken } = await shrink.shorten({ private_stats: true });
    const stats = (query: string) => shrink.api('GET', `/api/v1/stats/${code}${query}`);
    expect((await stats('')).body.reason).toBe('token_required');
    expect((await stats('?token=wrong')).body.reason).toBe('wrong_token');
    for (const token of [statsToken, manageToken]) expect((await stats(`?token=${token}`)).status).toBe(200);
    expect((await peek(code)).body.data.clicks).toBeNull();
    expect((await shrink.api('DELETE', `/api/v1/links/${code}`, { token: statsToken })).status).toBe(401);
  });
});
