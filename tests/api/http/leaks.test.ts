import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startDestination, type Destination } from '../../support/destination';
import { send } from '../../support/clients/http';
import { pathsAbout, revealingPaths, reveals } from '../../support/secrecy';
import { startShrink, type Shrink } from '../../support/server';

const SECRET = 'Zq7HiddenPlace4Kx';
const HOUR_MS = 3_600_000;

let shrink: Shrink;
// Both are on loopback, since unshorten goes on to the destination of a public link.
let openSite: Destination;
let hiddenSite: Destination;
const hostOf = (site: Destination) => new URL(site.origin).host;

beforeAll(async () => {
  [openSite, hiddenSite] = await Promise.all([startDestination(), startDestination()]);
  shrink = await startShrink({
    ALLOW_PRIVATE_TARGETS: 'true',
    PUBLIC_LISTING: 'true',
    UNSHORTEN_ALLOW_HOSTS: [openSite, hiddenSite].map(hostOf).join(),
  });
});
afterAll(() => Promise.all([shrink.stop(), openSite.stop(), hiddenSite.stop()]));

type Fields = Record<string, unknown>;

/** A link that was made with the first fields, and edited with each of the others in turn. */
async function hiddenLink(fields: Fields, ...edits: Fields[]): Promise<string> {
  const link = await shrink.shorten({ url: `${hiddenSite.origin}/${SECRET}`, listed: true, ...fields });
  for (const body of edits) {
    const reply = await shrink.api('PATCH', `/api/v1/links/${link.code}`, { body, token: link.manageToken });
    expect(reply.status).toBe(200);
  }
  return link.code;
}

const leaksOf = (code: string) =>
  revealingPaths(shrink, pathsAbout(shrink.origin, code), [SECRET, hostOf(hiddenSite)]);
const inAnHour = () => new Date(shrink.clock.now() + HOUR_MS).toISOString();

describe('no GET route shows a stranger the destination', () => {
  it.each<[string, () => Promise<string>]>([
    ['of a link with a password', () => hiddenLink({ password: 'open sesame' })],
    ['of a disabled link', () => hiddenLink({}, { enabled: false })],
    ['of a link that has not started', () => hiddenLink({ starts_at: inAnHour() })],
    [
      'of an expired link',
      async () => {
        const code = await hiddenLink({ ttl_seconds: 60 });
        await shrink.clock.advance(61_000);
        return code;
      },
    ],
    [
      'of a link that is used up',
      async () => {
        const code = await hiddenLink({ max_clicks: 1 });
        await shrink.api('GET', `/api/v1/expand/${code}`);
        return code;
      },
    ],
    [
      'that a public link had only while it was protected',
      () => hiddenLink({ password: 'open sesame' }, { url: openSite.origin }, { password: null }),
    ],
    [
      'that a link had before it got a password',
      () => hiddenLink({}, { url: openSite.origin, password: 'open sesame' }),
    ],
  ])('%s', async (_, create) => {
    expect(await leaksOf(await create())).toEqual([]);
    expect(hiddenSite.requests).toEqual([]);
  });

  it('of a link with a click limit, but for expand, which uses a click each time', async () => {
    const code = await hiddenLink({ max_clicks: 1000 });
    const leaks = await leaksOf(code);
    expect(leaks).toContain(`/api/v1/expand/${code}`);
    expect(leaks.filter((path) => !path.startsWith('/api/v1/expand/'))).toEqual([]);
    expect(await shrink.clicks(code)).toBe(leaks.length);
    expect(hiddenSite.requests).toEqual([]);
  });
});

it('no header spares a caller the click that expand uses', async () => {
  const code = await hiddenLink({ max_clicks: 3 });
  const disguises = [
    { 'sec-purpose': 'prefetch' },
    { 'user-agent': 'Slackbot 1.0' },
    { purpose: 'prefetch' },
    {},
  ];
  const shown = [];
  for (const headers of disguises) {
    shown.push(reveals(await shrink.api('GET', `/api/v1/expand/${code}`, { headers }), SECRET));
  }
  expect(shown).toEqual([true, true, true, false]);
});

describe('the walk', () => {
  it('finds the destination of a public link, in every kind of route', async () => {
    const { code, shortUrl } = await shrink.shorten({ url: `${openSite.origin}/PlainToSee` });
    expect(await revealingPaths(shrink, pathsAbout(shrink.origin, code), ['PlainToSee'])).toEqual(
      expect.arrayContaining([
        `/${code}`,
        `/${code}+`,
        `/preview/${code}`,
        `/preview/${code}/__data.json`,
        `/api/v1/peek/${code}`,
        `/api/v1/link/stats/${code}`,
        `/api/v1/unshorten?url=${encodeURIComponent(shortUrl)}`,
        '/all',
      ]),
    );
  });

  it.each([
    SECRET.toUpperCase(),
    SECRET.replace('H', '%2548'),
    SECRET.replace('H', '\\u0048'),
    SECRET.replace('H', '&#72;'),
    Buffer.from(SECRET).toString('hex'),
    ...['', '/', '//'].map((before) => btoa(before + SECRET)),
  ])('sees through the spelling %s, in a body or a header', (spelt) => {
    expect(reveals({ headers: {}, text: `<p>${spelt}</p>` }, SECRET)).toBe(true);
    expect(reveals({ headers: { link: spelt }, text: '' }, SECRET)).toBe(true);
  });

  it('reads the start of an answer that never ends', async () => {
    const stream = await startDestination((_, response) => response.write(`data: ${SECRET}\n\n`));
    onTestFinished(stream.stop);
    expect(reveals(await send(stream.origin, '/', { cutAfterMs: 200 }), SECRET)).toBe(true);
  });
});
