import { expect, test } from 'vitest';
import { mergeLink, readSavedFile, writeSavedFile } from '$lib/ui/links/saved-file';
import type { SavedLink } from '$lib/ui/links/saved-link';

const LINK: SavedLink = {
  code: 'café',
  shortUrl: 'https://s.example/caf%C3%A9',
  originalUrl: 'https://example.com/',
  title: 'Menü',
  createdAt: '2030-01-01T00:00:00.000Z',
  expiresAt: null,
  manageToken: 'a'.repeat(48),
  statsToken: null,
};
const FILE = writeSavedFile([LINK]);

test.each([
  ['as it was written', Buffer.from(FILE)],
  ['with a byte-order mark and CRLF', Buffer.from(`\ufeff${FILE.replaceAll('\n', '\r\n')}`)],
  ['in UTF-16LE', Buffer.from(`\ufeff${FILE}`, 'utf16le')],
  ['in UTF-16BE without a mark', Buffer.from(FILE, 'utf16le').swap16()],
])('a file is read %s', (_name, bytes) => {
  expect(readSavedFile(bytes)).toEqual({ ok: true, value: [LINK] });
});

test.each([
  ['is empty', ' \n'],
  ['cut short', FILE.slice(0, -20)],
  ['not a list of saved links', 'null'],
  ['format version 2', FILE.replace('"version": 1', '"version": 2')],
  ['not text in UTF-8', Buffer.from(FILE, 'latin1')],
  [
    'Link 2 of the file is damaged: “shortUrl”',
    writeSavedFile([LINK, { ...LINK, shortUrl: 'javascript:1' }]),
  ],
  ['“createdAt” is not a time', writeSavedFile([{ ...LINK, createdAt: '01/02/2030' }])],
  ['“manageToken” is missing', FILE.replace('manageToken', 'token')],
])('a bad file is refused with “%s”', (words, content) => {
  expect(readSavedFile(Buffer.from(content))).toMatchObject({
    ok: false,
    message: expect.stringContaining(words),
  });
});

test('only a later link at the same address replaces a saved token', () => {
  const later = { ...LINK, manageToken: 'b'.repeat(48), createdAt: '2031-01-01T00:00:00.000Z' };
  expect(mergeLink(LINK, later)).toEqual({ outcome: 'added', keep: later });
  expect(mergeLink(later, LINK)).toEqual({ outcome: 'conflict', keep: later });
  expect(mergeLink(LINK, { ...later, shortUrl: 'https://other.example/caf%C3%A9' }).keep).toBe(LINK);
  expect(mergeLink(LINK, { ...LINK, title: 'Old', statsToken: 'c' }).keep).toEqual({
    ...LINK,
    statsToken: 'c',
  });
});
