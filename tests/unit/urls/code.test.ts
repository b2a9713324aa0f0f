import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codeCandidates, parseAlias, requestedCode } from '$lib/domain/urls/code';

describe('an alias', () => {
  it.each(['a', 'v1.2', 'my_link-2', 'हिन्दी', 'قائمة', '𠮷'.repeat(64)])('may be %s', (alias) => {
    expect(parseAlias(alias)).toEqual({ ok: true, value: alias });
  });

  it.each([
    ['a'.repeat(65), /at most 64/],
    ['.a', /dot/],
    ['a.', /dot/],
    ['a+', /“\+”/],
    ['a{b}', /“\{”/],
    ['a%20b', /“%”/],
    ['🙂', /“🙂”/],
    ['a\u200bb', /invisible/],
    ['a\u3164', /invisible/],
    ['a\0', /invisible/],
    ['ADMIN', /reserved/],
    ['__data.json', /reserved/],
  ])('may not be %j', (alias, cause) => {
    expect(parseAlias(alias)).toMatchObject({ field: 'customAlias', message: expect.stringMatching(cause) });
  });

  it('that is accepted is the first code that its own path asks for', () => {
    const unit = fc.constantFrom(...'aZ9._-éİßΣ메\u0301');
    const property = fc.property(fc.string({ unit, minLength: 1 }), (typed) => {
      const alias = parseAlias(typed);
      fc.pre(alias.ok);
      const requested = requestedCode(`/${encodeURIComponent(alias.value)}`);
      expect(codeCandidates(requested!)[0]).toBe(alias.value);
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });
});

describe('a requested path', () => {
  it('is tried as written before its lower-case form', () => {
    expect(codeCandidates('Menu).')).toEqual(['Menu', 'menu']);
  });

  it.each(['', '...', 'a b', 'a{b}', 'a'.repeat(65)])('leads to no look-up when it is %j', (requested) => {
    expect(codeCandidates(requested)).toEqual([]);
  });

  it.each(['/', '/a/b', '/API', '/%61pi', '/%E0%A4%A'])('is no short link when it is %s', (path) => {
    expect(requestedCode(path)).toBeNull();
  });
});
