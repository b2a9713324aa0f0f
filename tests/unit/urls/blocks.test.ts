import { expect, it } from 'vitest';
import { findBlock, parseBlockedDomain } from '$lib/domain/urls/hosts/blocked-hosts';

it.each([
  [' Example.COM. ', 'example.com'],
  ['*.example.com', 'example.com'],
  ['https://www.example.com:8443/a?b', 'www.example.com'],
  ['bücher.example', 'xn--bcher-kva.example'],
  ['192.0.2.1', '192.0.2.1'],
  ['::ffff:192.0.2.1', '192.0.2.1'],
  ['2001:DB8:0::1', '[2001:db8::1]'],
  ['[2001:db8::1]', '[2001:db8::1]'],
])('“%s” is blocked as %s', (typed, value) => {
  expect(parseBlockedDomain(typed)).toEqual({ ok: true, value });
  expect(parseBlockedDomain(value)).toEqual({ ok: true, value });
});

it.each([
  '',
  '.',
  '*',
  'a.example b.example',
  'name@example.com',
  'a*.example.com',
  '192.0.2.0/24',
  'a.'.repeat(200) + 'com',
])('“%s” cannot be blocked', (typed) =>
  expect(parseBlockedDomain(typed)).toMatchObject({ ok: false, field: 'domain' }),
);

it.each([
  ['https://EVIL.example.:8443/', 'evil.example'],
  [`https://${'a.'.repeat(500)}evil.example/`, 'evil.example'],
  ['https://evil。example/', 'evil.example'],
  ['http://0xc0000201/', '192.0.2.1'],
  ['http://[::ffff:192.0.2.1]/', '192.0.2.1'],
  ['https://notevil.example/', null],
  ['https://evil.example.org/evil.example', null],
])('a block is found by the host alone, in any spelling (case %#)', (url, block) => {
  expect(findBlock(new Set(['evil.example', '192.0.2.1']), new URL(url).hostname)).toBe(block);
});
