import { test as base, type Page } from '@playwright/test';
import { startDestination } from '../../support/destination';
import { BROWSER_AGENT } from '../../support/clients/http';
import { startRedis } from '../../support/redis/redis';
import { startShrink } from '../../support/server';
import { addSamples, LONG_PATH } from './samples';

export type Sites = Awaited<ReturnType<typeof startSites>>;

const REDIRECTS: Record<string, string> = { '/short': '/middle', '/middle': LONG_PATH, '/loop': '/loop' };

/** A server whose Redis has gone away. */
async function startDown() {
  const redis = await startRedis();
  return startShrink({ REDIS_URL: redis.url }).finally(() => redis.stop());
}

async function startSites() {
  const shortener = await startDestination(({ url }, response) => {
    const location = REDIRECTS[url!];
    response.writeHead(location ? 301 : url === '/gone' ? 404 : 200, location ? { location } : {}).end();
  });
  const [busy, empty, down] = await Promise.all([
    startShrink({
      TRUST_PROXY: 'loopback',
      COUNTRY_HEADER: 'X-Country',
      COUNT_DEVICES: 'true',
      DOMAINS: 'https://go.example',
      CONTACT: 'links@example.com',
      UNSHORTEN_ALLOW_HOSTS: new URL(shortener.origin).host,
      ALLOW_PRIVATE_TARGETS: 'true',
      CHECK_ALLOW_HOSTS: new URL(shortener.origin).host,
      WEBHOOK_ALLOW_HOSTS: new URL(shortener.origin).host,
    }),
    startShrink({ CREATE_ACCESS: 'admin', RATE_LIMITS: 'on', TRUST_PROXY: 'loopback' }),
    startDown(),
  ]);
  const stop = () => Promise.all([busy, empty, down, shortener].map((server) => server.stop()));
  const links = await addSamples(busy).catch(async (error) => {
    await stop();
    throw error;
  });
  return { busy, empty, down, shortener, links, stop };
}

export const test = base.extend<object, { sites: Sites; tab: Page }>({
  sites: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const sites = await startSites();
      await use(sites);
      await sites.stop();
    },
    { scope: 'worker' },
  ],
  // One tab serves every state: opening a window costs more than checking a page.
  tab: [
    async ({ browser }, use) => {
      const context = await browser.newContext({
        userAgent: BROWSER_AGENT,
        // Colours must not be read halfway through a transition.
        reducedMotion: 'reduce',
        // It would hide requests from `page.route`.
        serviceWorkers: 'block',
      });
      // Stops the timer that would take a toast away while it is being checked.
      await context.addInitScript(() => Object.assign(window, { setInterval: () => 0 }));
      context.setDefaultTimeout(15_000);
      await use(await context.newPage());
      await context.close();
    },
    { scope: 'worker' },
  ],
  async page({ tab }, use) {
    await use(tab);
    for (const event of ['request', 'pageerror', 'console']) tab.removeAllListeners(event);
    if (tab.url() !== 'about:blank') await tab.evaluate(() => localStorage.clear());
    await tab.goto('about:blank');
    await tab.unrouteAll({ behavior: 'ignoreErrors' });
    await tab.context().clearCookies();
  },
});
