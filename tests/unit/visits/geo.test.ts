import { expect, it } from 'vitest';
import { openGeo } from '$lib/server/platform/geo';
import { QUIET } from '../../support/redis/store';

const geo = openGeo(undefined, QUIET);

it.each([
  ['Deutsche Telekom', '79.192.0.1', '2003:c0::1', 'DE'],
  ['Free', '82.64.0.1', '2a01:e0a::1', 'FR'],
  ['BT', '86.128.0.1', '2a00:23c4::1', 'GB'],
  ['Comcast', '73.0.0.1', '2601::1', 'US'],
  ['Jio', '49.32.0.1', '2409:4000::1', 'IN'],
  ['Claro', '189.4.0.1', '2804:14c::1', 'BR'],
])('the bundled data places the customers of %s', (_provider, ipv4, ipv6, country) => {
  expect([ipv4, ipv6].map(geo.country)).toEqual([country, country]);
});

it('it gives no country to an address that has none', () => {
  const addresses = [
    '',
    '0.0.0.0',
    '127.0.0.1',
    '10.0.0.1',
    '172.17.0.1',
    '192.168.1.1',
    '::1',
    'fe80::1%eth0',
  ];
  expect(addresses.map(geo.country)).toEqual(addresses.map(() => null));
});
