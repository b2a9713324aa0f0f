import { test as base, expect } from '@playwright/test';
import { startDestination, type Destination } from '../support/destination';
import { BROWSER_AGENT } from '../support/clients/http';
import { startShrink, type Shrink } from '../support/server';
import { startUnderPath, type Prefix } from '../support/under-path';

export { expect };

export interface Options {
  /** Gives the test's page the line of a phone with poor reception. */
  slowNetwork: boolean;
}

export interface WorkerOptions {
  /** Serves the site at /go of an nginx that treats the prefix so. */
  prefix: Prefix | null;
}

/** 400 kbit/s each way, in bytes, and 400 ms for each request. */
const SLOW_LINE = { offline: false, latency: 400, downloadThroughput: 50_000, uploadThroughput: 50_000 };

/** One built server, on its own local Redis, and one destination for each worker. */
export const test = base.extend<
  Options,
  WorkerOptions & { shrink: Shrink & { address?: string }; destination: Destination }
>({
  prefix: [null, { option: true, scope: 'worker' }],
  shrink: [
    async ({ prefix }, use) => {
      const settings = { ALLOW_PRIVATE_TARGETS: 'true' };
      const shrink = await (prefix ? startUnderPath(prefix, settings) : startShrink(settings));
      await use(shrink);
      await shrink.stop();
    },
    { scope: 'worker' },
  ],
  destination: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const destination = await startDestination();
      await use(destination);
      await destination.stop();
    },
    { scope: 'worker' },
  ],
  slowNetwork: [process.env.SHRINK_TEST_NETWORK === 'slow', { option: true }],
  page: async ({ page, slowNetwork, prefix }, use) => {
    if (slowNetwork) {
      const devTools = await page.context().newCDPSession(page);
      await devTools.send('Network.enable');
      await devTools.send('Network.emulateNetworkConditions', SLOW_LINE);
    }
    // Under a path, that is how nginx answers a request outside it.
    const outside: string[] = [];
    page.on('response', (response) => response.status() === 418 && outside.push(response.url()));
    await use(page);
    if (prefix) expect(outside).toEqual([]);
  },
  baseURL: ({ shrink }, use) => use(shrink.address ?? shrink.origin),
  // Headless Chromium names itself, and would be counted as a bot.
  userAgent: BROWSER_AGENT,
  // `page.route` does not see what a service worker answers. offline.spec.ts lets it in.
  serviceWorkers: 'block',
});
