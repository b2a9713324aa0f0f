import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { looksGenerated, parseAlias, parseImportedCode } from '$lib/domain/urls/alias';
import { pathCandidates } from '$lib/domain/urls/candidates';
import { CODE_ALPHABET, codePath, linkPath } from '$lib/domain/urls/code';

describe('an alias', () => {
  it.each([
    'a',
    'v1.2',
    'my_link-2',
    'हिन्दी',
    'قائمة',
    '𠮷'.repeat(200),
    'course/week1',
    'a/b/c/d/e/f/g/h',
    '🎸',
    'sale🔥',
    '❤️',
    '👩🏽‍💻',
    '🏳️‍🌈',
    '🇩🇪',
    '1️⃣',
    '🏴󠁧󠁢󠁳󠁣󠁴󠁿',
    '@team',
    'a~b',
    'c+c',
    'می\u200cخواهم',
  ])('may be %s', (alias) => {
    expect(parseAlias(alias)).toEqual({ ok: true, value: alias });
  });

  it.each([
    ['a'.repeat(201), /at most 200/],
    ['a/b/c/d/e/f/g/h/i', /at most 8/],
    ['a//b', /empty/],
    ['a/', /empty/],
    ['a/../b', /dots/],
    ['api/x', /“api” is reserved/],
    ['pay\u200dpal', /invisible/],
    ['pay\ufe0fpal', /invisible/],
    ['.a', /dot/],
    ['a.', /dot/],
    ['a+', /plus/],
    ['a{b}', /“\{”/],
    ['a%20b', /“%”/],

    ['a\u200bb', /invisible/],
    ['a\u3164', /invisible/],
    ['a\0', /invisible/],
    ['ADMIN', /reserved/],
    ['__data.json', /reserved/],
  ])('may not be %j', (alias, cause) => {
    expect(parseAlias(alias)).toMatchObject({ field: 'customAlias', message: expect.stringMatching(cause) });
  });

  it('that is accepted is the first code that its own path asks for', () => {
    const unit = fc.constantFrom(...'aZ9._-/+@~🎸éİßΣ메\u0301');
    const property = fc.property(fc.string({ unit, minLength: 1 }), (typed) => {
      const alias = parseAlias(typed);
      fc.pre(alias.ok);
      expect(pathCandidates(linkPath(`/${codePath(alias.value)}`)!)[0]!.code).toBe(alias.value);
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });
});

describe('a requested path', () => {
  it('is tried as written, then forgivingly, and then by its longest leading segments', () => {
    expect(pathCandidates('a/b/c%20d).').map(({ code, rest }) => [code, rest])).toEqual([
      ['a/b/c d).', ''],
      ['a/b/c d', ''],
      ['a/b', 'c%20d).'],
      ['a', 'b/c%20d).'],
    ]);
  });

  it.each(['', '..', 'a%00b', 'a'.repeat(256), `a/${'b/'.repeat(2048)}`])(
    'leads to no look-up when it is %j',
    (requested) => {
      expect(pathCandidates(requested)).toEqual([]);
    },
  );

  it.each(['/', '/api/b', '//admin', '/API', '/%61pi', '/%E0%A4%A'])(
    'is no short link when it is %s',
    (path) => {
      expect(linkPath(path)).toBeNull();
    },
  );
});

describe('a code of an import', () => {
  it.each(['a b', 'wow!', '100%', 'a{b}', 'what?', 'x:y', '.hidden'])('may be %s', (code) => {
    expect(parseImportedCode(code)).toEqual({ ok: true, value: code });
  });

  it.each(['c++', 'admin/x', 'a//b', 'a\nb', 'a'.repeat(256)])('may not be %j', (code) => {
    expect(parseImportedCode(code).ok).toBe(false);
  });
});

describe('a stored code', () => {
  it.each([
    'Menu',
    'SummerSale',
    'FAQ',
    'CV',
    'iPhone',
    'Q3Report',
    'WiFi',
    'Spring-2024',
    'Docs/Install',
    'PDF2024',
  ])('%s was chosen', (code) => {
    expect(looksGenerated(code, 7)).toBe(false);
  });

  it.each(['3xYz0b1', 'aB3dE', 'Xkqzt'])('%s is another shortener’s', (code) => {
    expect(looksGenerated(code, 7)).toBe(true);
  });

  it('is never taken for chosen if this server could have drawn it', () => {
    const drawn = fc.string({ unit: fc.constantFrom(...CODE_ALPHABET), minLength: 7, maxLength: 7 });
    fc.assert(
      fc.property(drawn, (code) => void expect(looksGenerated(code, 7)).toBe(true)),
      { seed: 3, numRuns: 500 },
    );
  });
});
