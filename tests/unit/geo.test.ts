import fc from 'fast-check';
import geoip from 'geoip-country';
import { expect, it } from 'vitest';
import { openGeo } from '$lib/server/platform/geo';
import { QUIET } from '../support/store';

it('finds the same countries in the bundled data as its own library does', async () => {
  const geo = await openGeo(undefined, QUIET);
  const edges = ['0.0.0.0', '1.0.0.0', '127.0.0.1', '223.255.255.255', '255.255.255.255', ''];
  const addresses = [...edges, ...fc.sample(fc.oneof(fc.ipV4(), fc.ipV6()), { seed: 1, numRuns: 20_000 })];
  const countries = addresses.map(geo.country);
  expect(countries).toEqual(addresses.map((address) => geoip.lookup(address)?.country ?? null));
  expect(new Set(countries).size).toBeGreaterThan(50);
});
