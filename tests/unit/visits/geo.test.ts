import fc from 'fast-check';
import geoip from 'geoip-country';
import { expect, it } from 'vitest';
import { openGeo } from '$lib/server/platform/geo/geo';
import { QUIET } from '../../support/redis/store';

it('finds the same countries in the bundled data as its own library does', async () => {
  const geo = await openGeo(undefined, QUIET);
  const edges = ['0.0.0.0', '1.0.0.0', '127.0.0.1', '223.255.255.255', '255.255.255.255', ''];
  const addresses = [...edges, ...fc.sample(fc.oneof(fc.ipV4(), fc.ipV6()), { seed: 1, numRuns: 20_000 })];
  // Few random IPv6 addresses lie in a range that is in use.
  const group = fc.nat(0xffff).map((number) => number.toString(16));
  const inUse = fc.tuple(fc.constantFrom('2001', '2400', '2600', '2804', '2a00', '2a02'), group, group);
  addresses.push(...fc.sample(inUse, { seed: 1, numRuns: 5000 }).map((groups) => `${groups.join(':')}::1`));
  const countries = addresses.map(geo.country);
  expect(countries).toEqual(addresses.map((address) => geoip.lookup(address)?.country ?? null));
  expect(new Set(countries.slice(0, -5000)).size).toBeGreaterThan(50);
  expect(new Set(countries.slice(-5000)).size).toBeGreaterThan(20);
});
