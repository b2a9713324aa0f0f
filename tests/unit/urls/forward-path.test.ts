import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pathCandidates } from '$lib/domain/urls/candidates';
import { forwardPath } from '$lib/domain/urls/destinations/forward-path';

/** Where `/go/` and this path leads, if `go` forwards to `url`. */
function forwarded(url: string, path: string): string | null {
  const candidate = pathCandidates(`go/${path}`).find(({ code }) => code === 'go');
  return candidate ? forwardPath(new URL(url).href, candidate.rest) : null;
}

it.each([
  ['https://e.example/me', 'shrink/issues', 'https://e.example/me/shrink/issues'],
  ['https://e.example/me/?a=1#b', 'x/', 'https://e.example/me/x/?a=1#b'],
  ['https://e.example/', 'group%2Fproject', 'https://e.example/group%2Fproject'],
  ['https://e.example/{path}/edit', 'a/b', 'https://e.example/a/b/edit'],
  ['https://e.example/s?q={path}&x=1', 'two%20words&c++', 'https://e.example/s?q=two%20words%26c%2B%2B&x=1'],
  ['https://e.example/s?q={path}', '', 'https://e.example/s?q='],
  ['https://e.example/#/{path}', 'a/b', 'https://e.example/#/a/b'],
  ['https://e.example/{path}', '$&x', 'https://e.example/$&x'],
  ['mailto:{path}@e.example', 'me,you', 'mailto:me%2Cyou@e.example'],
  ['https://e.example/me/', 'a/..%2F..%2Fb', null],
  ['https://e.example/me/', '..;/b', null],
  ['https://e.example/me/%2{path}/x', 'e', null],
])('%s with %s leads to %s', (url, path, expected) => {
  expect(forwarded(url, path)).toBe(expected);
});

it('lets no path change the scheme or the host, climb above the path, or add a parameter', () => {
  const url = fc.constantFrom(
    'https://e.example/',
    'https://e.example/a/b',
    'https://e.example:8443/a/?x=1#f',
    'https://e.example/{path}',
    'https://e.example/a/{path}?x=1',
    'https://e.example/a/.{path}',
    'https://e.example/a/b?q={path}&x=1',
    'https://e.example/a/#{path}',
    'app://open/a',
    'app:/{path}',
    'mailto:{path}@e.example?subject=x',
    'tel:+1555',
  );
  const piece = fc.constantFrom(
    ...'/\\.:@?#&=;+ a',
    '..',
    '//',
    '%2e',
    '%2E%2e',
    '%2f',
    '%5c',
    '%3f',
    '%23',
    '%26',
    '%09',
    '%0a',
    '%00',
    '%252e',
    '%E2%80%AE',
    'evil.example',
    'https:',
    '{path}',
  );
  let led = 0;
  const property = fc.property(url, fc.string({ unit: piece, minLength: 1 }), (destination, path) => {
    const location = forwarded(destination, path);
    if (location === null) return;
    led++;
    const [before, after] = [new URL(destination), new URL(location)];
    expect(location).toMatch(/^[!-~]+$/);
    expect([after.protocol, after.host, after.username]).toEqual([before.protocol, before.host, '']);
    expect([...after.searchParams.keys()]).toEqual([...before.searchParams.keys()]);
    const fixed = decodeURIComponent(before.pathname).split('{path}')[0]!;
    expect(decodeURIComponent(after.pathname).slice(0, fixed.length)).toBe(fixed);
    expect(decodeURIComponent(after.pathname).slice(fixed.length).split(/[/\\]/)).not.toContain('..');
  });
  fc.assert(property, { seed: 14, numRuns: 5000 });
  expect(led).toBeGreaterThan(3000);
});
