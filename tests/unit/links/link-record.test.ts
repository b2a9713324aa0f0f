import { expect, it } from 'vitest';
import { BLANK_LINK, type Link } from '$lib/domain/links/link';
import { OPTIONS } from '$lib/domain/links/option-columns';
import { decodeLink, encodeLink } from '$lib/server/storage/links/link-record';

const PLAIN: Link = {
  ...BLANK_LINK,
  code: 'menu',
  id: 'AAAAAAAA',
  url: 'https://example.com/',
  createdAt: 1,
};

it('no two fields share a letter', () => {
  const letters = ['i', 'u', 'c', ...OPTIONS.map(({ stored }) => stored)];
  expect(letters).toEqual([...new Set(letters)]);
});

it('leaves defaults out', () => {
  expect(encodeLink(PLAIN)).toBe('{"i":"AAAAAAAA","u":"https://example.com/","c":1}');
});

it('reads and writes every letter of format 2', () => {
  const record =
    '{"i":"AAAAAAAA","u":"https://example.com/","c":1,"t":"token","e":3,"s":2,"m":5,"p":"password","k":"stats",' +
    '"v":true,"q":true,"h":307,"l":true,"x":true,"o":false,"b":true,"n":"Menu","g":["food"],"d":"go.example",' +
    '"a":4,"w":true,"z":true,"r":[{"url":"https://example.org/"}],"f":true,"y":"workspace"}';
  const link = decodeLink(PLAIN, record);
  expect(link).toMatchObject({
    tokenHash: 'token',
    expiresAt: 3,
    startsAt: 2,
    maxClicks: 5,
    passwordHash: 'password',
    statsTokenHash: 'stats',
    redirectStatus: 307,
    enabled: false,
    title: 'Menu',
    tags: ['food'],
    domain: 'go.example',
    updatedAt: 4,
    rules: [{ url: 'https://example.org/' }],
    workspace: 'workspace',
  });
  expect(encodeLink(link)).toBe(record);
});

it.each([
  ['v', 'forcePreview'],
  ['q', 'forwardQuery'],
  ['f', 'forwardPath'],
  ['l', 'listed'],
  ['x', 'locked'],
  ['b', 'banned'],
  ['w', 'wasPublic'],
  ['z', 'hasHiddenPast'],
])('the letter %s is %s', (letter, name) => {
  const record = `{"i":"AAAAAAAA","u":"https://example.com/","c":1,"${letter}":true}`;
  expect(decodeLink(PLAIN, record)).toEqual({ ...PLAIN, [name]: true });
});
