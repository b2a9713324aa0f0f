import { expect, test } from 'vitest';
import { replaceStart } from '$lib/domain/changes/replace';

test.each([
  ['https://a.example/', 'https://b.example/', 'https://a.example/x?y#z', 'https://b.example/x?y#z'],
  ['https://a.example/', 'https://b.example/blog', 'https://a.example/x', 'https://b.example/blog/x'],
  ['https://a.example/', 'https://b.example/blog', 'https://a.example/?x', 'https://b.example/blog?x'],
  ['https://a.example/docs', 'https://b.example/', 'https://a.example/docs/x', 'https://b.example/x'],
  ['https://a.example/docs', 'https://b.example/d', 'https://a.example/docs#x', 'https://b.example/d#x'],
  [
    'https://a.example/?id=',
    'https://b.example/item/',
    'https://a.example/?id=7',
    'https://b.example/item/7',
  ],
  [
    'https://a.example/?id=7',
    'https://b.example/?n=7',
    'https://a.example/?id=7&x',
    'https://b.example/?n=7&x',
  ],
])('%s → %s makes of %s %s', (from, to, url, expected) => {
  expect(replaceStart(url, { from, to })).toBe(expected);
});

test.each([
  ['https://a.example/', 'https://a.example.org/'],
  ['https://a.example/', 'https://a.example:8443/'],
  ['https://a.example/', 'https://c.example/?next=https://a.example/'],
  ['https://a.example/docs', 'https://a.example/docs-old'],
  ['https://a.example/?id=7', 'https://a.example/?id=70'],
])('%s does not match %s', (from, url) => {
  expect(replaceStart(url, { from, to: 'https://b.example/' })).toBe(url);
});
