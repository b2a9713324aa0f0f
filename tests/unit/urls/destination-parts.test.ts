import { domainToUnicode } from 'node:url';
import { expect, test } from 'vitest';
import { splitDestination } from '$lib/domain/urls/destinations/destination-parts';

test.each([
  ['https://example.com/', 'example.com', null],
  ['http://bank.example.other.example:8080/@bank.example?#', 'bank.example.other.example', null],
  ['https://xn--bcher-kva.example/%E8%B7%AF', 'xn--bcher-kva.example', 'bücher.example'],
  ['https://[2001:db8::1]:8443/', '[2001:db8::1]', null],
])('%s is cut around its real host, and nothing is lost', (url, host, unicodeHost) => {
  const parts = splitDestination(url, domainToUnicode);
  expect(parts).toMatchObject({ host, unicodeHost });
  expect(parts.scheme + parts.host + parts.rest).toBe(url);
});
