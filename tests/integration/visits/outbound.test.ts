import { once } from 'node:events';
import type { RequestListener } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { createOutbound, type OutboundOptions } from '$lib/server/platform/outbound';
import { startDestination } from '../../support/destination';

const LOOPBACK = async () => [{ address: '127.0.0.1', family: 4 }];

/** A loopback site under a public-looking name, which only the injected resolver knows. */
async function setUp(respond?: RequestListener, options: Partial<OutboundOptions> = {}) {
  const site = await startDestination(respond);
  onTestFinished(site.stop);
  const url = new URL(`http://site.example:${new URL(site.origin).port}/`);
  const outbound = createOutbound({ allowHosts: [url.host], resolve: LOOPBACK, ...options });
  return { site, url, outbound, ask: () => outbound.call((probe) => probe(url)) };
}

it('a public name that resolves to a private address is not connected to', async () => {
  const { site, ask } = await setUp(undefined, { allowHosts: ['site.example:1'] });
  expect(await ask()).toBe('blocked');
  expect(site.requests).toEqual([]);
});

it('a name is resolved once, so the address that was checked is the one that is used', async () => {
  let lookUps = 0;
  const { ask } = await setUp(undefined, { resolve: () => (lookUps++, LOOPBACK()) });
  expect(await ask()).toEqual({ status: 200 });
  expect(lookUps).toBe(1);
});

it('a name without an address is unreachable', async () => {
  const { ask } = await setUp(undefined, { resolve: () => Promise.reject(new Error('ENOTFOUND')) });
  expect(await ask()).toBe('unreachable');
});

it('a body is not waited for, and its connection is closed', async () => {
  let closed: Promise<unknown> | undefined;
  const { ask } = await setUp((_request, response) => {
    closed = once(response, 'close');
    response.write('This never ends.');
  });
  expect(await ask()).toEqual({ status: 200 });
  await closed;
});

it('a Location in raw UTF-8 is encoded once', async () => {
  const { ask } = await setUp(({ socket }) => socket.end('HTTP/1.1 302 Found\r\nLocation: /é路\r\n\r\n'));
  expect(await ask()).toEqual({ status: 302, location: '/%C3%A9%E8%B7%AF' });
});

it('one deadline ends a silent hop, and every hop after it', async () => {
  const { site, url, outbound } = await setUp(() => {}, { deadlineMs: 200 });
  const hops = await outbound.call(async (probe) => [await probe(url), await probe(new URL('/next', url))]);
  expect(hops).toEqual(['unreachable', 'unreachable']);
  expect(site.requests).not.toContain('/next');
});

it('the deadline also ends a look-up that hangs', async () => {
  const { ask } = await setUp(undefined, { deadlineMs: 50, resolve: () => new Promise(() => {}) });
  expect(await ask()).toBe('unreachable');
});

it('a call over the cap is turned away, until one has ended', async () => {
  const { ask } = await setUp(undefined, { maxInFlight: 2 });
  expect(await Promise.all([ask(), ask(), ask()])).toEqual([{ status: 200 }, { status: 200 }, null]);
  expect(await ask()).toEqual({ status: 200 });
});
