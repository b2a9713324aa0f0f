import { describe, expect, it } from 'vitest';
import { isPublicAddress } from '$lib/domain/urls/hosts/address';
import { parseDestination } from '$lib/domain/urls/destinations/destination';
import { placeAmong } from '$lib/domain/urls/hosts/own-url';

const policy = {
  allowPrivate: false,
  extraSchemes: ['mailto', 'tel', 'sms'],
  ownPlace: (url: URL) => placeAmong(url, ['https://s.example']),
  blockedDomains: new Set<string>(),
};
const parse = (typed: string, changes = {}) => parseDestination(typed, { ...policy, ...changes });

describe('a private destination', () => {
  const urls = [
    'http://localhost:8080/',
    'localhost:3000/x',
    'http://LOCALHOST./',
    'http://app.localhost/',
    'http://printer.local/',
    'http://wiki/',
    'http://127.0.0.1/',
    'http://2130706433/',
    'http://0x7f.1/',
    'http://0.0.0.0/',
    'http://10.1.2.3/',
    'http://172.16.0.1/',
    'http://192.168.1.1/',
    'http://100.64.0.1/',
    'http://[::1]/',
    'http://[::ffff:10.0.0.1]/',
    'http://[fd00::1]/',
    'http://[fe80::1]/',
  ];

  it.each(urls)('is refused as %s, unless the operator allows it', (url) => {
    expect(parse(url)).toMatchObject({ reason: 'private_url', field: 'url' });
    expect(parse(url, { allowPrivate: true }).ok).toBe(true);
  });

  it.each(['172.32.0.1', '::ffff:172.32.0.1', '2600::1'])(
    'is not seen in the public address %s',
    (address) => {
      expect(isPublicAddress(address)).toBe(true);
    },
  );

  it.each(['https://localhost.example.com/', 'https://example.milan/'])('is not seen in %s', (url) => {
    expect(parse(url)).toEqual({ ok: true, value: url });
  });
});

describe("an address of the server's own", () => {
  it.each([
    'https://s.example/menu',
    'http://s.example/menu',
    'S.example./menu/?a=1',
    'https://www.s.example/loop',
    'https://s.example/a/b',
  ])('is refused when it is a short link, as %s is', (url) =>
    expect(parse(url)).toMatchObject({ reason: 'own_url' }),
  );

  it.each(['https://s.example/', 'https://s.example/-/about', 'https://s.example:8443/menu'])(
    'is accepted when it is none, as %s',
    (url) => expect(parse(url)).toEqual({ ok: true, value: url }),
  );
});

describe('the length of a destination', () => {
  const ofLength = (length: number) => 'https://example.com/'.padEnd(length, 'a');

  it('may be 8,192 characters and no more', () => {
    expect(parse(ofLength(8192)).ok).toBe(true);
    expect(parse(ofLength(8193))).toMatchObject({ message: expect.stringContaining('8,192') });
  });

  it('is measured after encoding', () => {
    expect(parse(`https://example.com/${'路'.repeat(1000)}`)).toMatchObject({ reason: 'invalid_url' });
  });
});

it('keeps a final quote that has no partner', () => {
  expect(parse("https://example.com/rockin'")).toEqual({ ok: true, value: "https://example.com/rockin'" });
});

describe('an address with a token', () => {
  const token = 'ab'.repeat(24);

  it.each([
    `https://s.example/-/manage/menu#${token}`,
    `s.example/-/manage/menu#${token.slice(1)}`,
    `http://s.example/-/stats/menu?period=7d#${token}`,
    `https://another-name.example/-/manage/menu#${token}`,
    'https://s.example/api/v1/menu?delete_token=x',
    'https://s.example/api/v1/stats/menu/live?token=x',
    `https://s.example/?url=${encodeURIComponent(`https://s.example/-/manage/menu#${token}`)}`,
  ])('%s is refused', (url) => {
    expect(parse(url)).toMatchObject({
      reason: 'invalid_url',
      message: expect.stringContaining('secret token'),
    });
  });

  it.each([
    'https://s.example/-/stats/menu',
    'https://s.example/-/docs#editLink',
    `https://example.com/?token=${token}#${token}`,
  ])('%s holds none of ours', (url) => expect(parse(url).ok).toBe(true));
});

it('takes only what is under the path of ORIGIN for a short link', () => {
  const ownPlace = (url: URL) => placeAmong(url, ['https://example.com/go']);
  const reasons = ['go/menu', 'gone', 'blog/go/menu', 'go'].map(
    (path) => parse(`https://example.com/${path}`, { ownPlace }).ok,
  );
  expect(reasons).toEqual([false, true, true, true]);
});

describe('another scheme', () => {
  it.each(['mailto:info@example.com', 'tel:+15550100', 'sms:+15550100?body=hi'])('works as %s', (url) => {
    expect(parse(url)).toEqual({ ok: true, value: url });
    expect(parse(url, { extraSchemes: [] })).toMatchObject({
      message: expect.stringContaining('EXTRA_SCHEMES'),
    });
  });

  it.each(['market://details?id=org.example.app', 'magnet:?xt=urn:btih:abc'])(
    'needs the setting as %s',
    (url) => {
      expect(parse(url).ok).toBe(false);
      expect(parse(url, { extraSchemes: ['market', 'magnet'] })).toEqual({ ok: true, value: url });
    },
  );

  it.each(['javascript', 'data', 'file', 'blob', 'vbscript'])('is never %s', (scheme) => {
    expect(parse(`${scheme.toUpperCase()}:x`, { extraSchemes: [scheme] })).toMatchObject({
      reason: 'invalid_url',
    });
  });

  it('needs an address after it', () => {
    expect(parse('mailto:')).toMatchObject({ message: expect.stringContaining('Nothing follows') });
  });
});

it('says when the scheme is there twice', () => {
  expect(parse('https://https://example.com/a')).toMatchObject({ message: expect.stringContaining('twice') });
});

it('takes the address out of a Markdown link', () => {
  expect(parse('[the text](https://example.com/a_(b) "Title")')).toEqual({
    ok: true,
    value: 'https://example.com/a_(b)',
  });
});
