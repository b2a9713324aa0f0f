import { expect, it } from 'vitest';
import { ClickLog, NO_CLICK } from '$lib/server/storage/visits/counter';

const DETAILS = { agent: 'a', referrer: 'direct', country: 'DE', campaign: 'c', destination: null };

it('gives each click back with its chain, and keeps different addresses apart', () => {
  const log = new ClickLog();
  const addresses = ['0.0.0.1', '0.0.1.0', '128.0.0.1', '255.255.255.255', '::1', '2001:db8::1'];
  const places: number[] = [];
  for (const address of addresses) places.push(log.add({ ...DETAILS, address }, places.at(-1) ?? NO_CLICK));

  const clicks = places.map((place) => log.read(place));
  expect(clicks).toMatchObject(
    [NO_CLICK, ...places.slice(0, -1)].map((earlier) => ({ ...DETAILS, earlier })),
  );
  expect(new Set(clicks.map(({ address }) => String(address))).size).toBe(addresses.length);
});

it('holds no address or user agent once it is cleared', () => {
  const log = new ClickLog();
  const place = log.add({ ...DETAILS, address: '2001:db8::1' }, NO_CLICK);
  log.clear();
  expect(log.read(place)).toMatchObject({ address: null, agent: null });
});
