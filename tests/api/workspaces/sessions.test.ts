import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { workspaceOn } from '../../support/clients/workspaces';
import { failedStart, startShrink, type Shrink } from '../../support/server';

const DAY_MS = 86_400_000;

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

/** Sends the sign-in form, and gives the answer with the cookies that it set. */
async function open(fields: Record<string, string>, cookie = '') {
  const headers = { cookie, origin: shrink.origin, 'content-type': 'application/x-www-form-urlencoded' };
  const reply = await shrink.visit('/-/sign-in?/key', {
    method: 'POST',
    headers,
    body: String(new URLSearchParams(fields)),
  });
  return {
    ...reply,
    cookie: (reply.headers['set-cookie'] ?? []).map((each) => each.split(';')[0]).join('; '),
  };
}

const pageFor = async (cookie: string, path = '/-/sign-in') =>
  (await shrink.visit(path, { headers: { cookie } })).text;

it('the pages that are cached for everyone contain nothing of the member who asked first', async () => {
  const { cookie } = await open({ key: (await workspaceOn(shrink, { name: 'Hidden Cafe' })).firstKey });
  expect(await pageFor(cookie, '/')).toContain('Hidden Cafe');
  for (const path of ['/-/docs', '/-/docs/__data.json', '/no-such-link', '/-/notice/expired']) {
    expect(await pageFor(cookie, path), path).not.toContain('Hidden Cafe');
  }
});

it('the cookies are HttpOnly, hold no key, and open nothing in the API', async () => {
  const { firstKey, path } = await workspaceOn(shrink);
  const { cookie, headers } = await open({ key: firstKey, next: '//elsewhere.example/' });
  expect(headers.location).toBe('/-/links');
  expect(headers['set-cookie']).toEqual([
    expect.stringContaining('HttpOnly'),
    expect.stringContaining('HttpOnly'),
  ]);
  expect(cookie).not.toContain(firstKey.slice(-48));
  expect((await shrink.api('GET', path, { headers: { cookie } })).status).toBe(401);
  expect((await open({ key: `${firstKey.slice(0, -48)}${'0'.repeat(48)}` })).status).toBe(401);
});

it('a second key renews the secret, and a second tap loses no workspace', async () => {
  const [one, two] = [
    await workspaceOn(shrink, { name: 'Alpha' }),
    await workspaceOn(shrink, { name: 'Beta' }),
  ];
  const { cookie } = await open({ key: one.firstKey });
  const fields = { key: two.firstKey, form_key: 'f'.repeat(40) };
  await open(fields, cookie);
  expect(await pageFor((await open(fields, cookie)).cookie)).toMatch(/Alpha[^]*Beta/);
  expect(await pageFor(cookie)).not.toContain('Alpha');
});

it('a session lasts for 90 days from its last use', async () => {
  onTestFinished(shrink.clock.reset);
  const { cookie } = await open({ key: (await workspaceOn(shrink, { name: 'Lasting' })).firstKey });
  for (const [days, lasts] of [
    [89, true],
    [89, true],
    [91, false],
  ] as const) {
    await shrink.clock.advance(days * DAY_MS);
    expect((await pageFor(cookie)).includes('Lasting')).toBe(lasts);
  }
});

it.each([
  [{ OIDC_ISSUER: 'http://id.example', OIDC_CLIENT_ID: 'shrink' }, 'OIDC_ISSUER must be'],
  [{ OIDC_ISSUER: 'https://id.example' }, 'needs OIDC_CLIENT_ID'],
  [{ OIDC_ADMIN_GROUP: 'ops' }, 'needs OIDC_ISSUER'],
])('%o stops the start', async (settings, words) => {
  expect((await failedStart(settings)).output).toContain(words);
});
