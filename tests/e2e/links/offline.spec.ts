import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Page } from '@playwright/test';
import { ADMIN_TOKEN, startShrink } from '../../support/server';
import { test as base, expect } from '../fixtures';
import { homePage } from '../home-page';
import { toastOf } from '../toast';

interface Front {
  target: string;
  trouble?: 'cut' | 'bad gateway' | 'silent';
  /** Changes the service worker's script, as an upgrade does. */
  rewrite?: (script: string) => string;
}

/** The browser reaches Shrink through a proxy, which can fail in the ways that a network does. */
const test = base.extend<{ front: Front }>({
  serviceWorkers: 'allow',
  front: ({ shrink }, use) => use({ target: shrink.origin }),
  baseURL: async ({ front }, use) => {
    const server = createServer((incoming, outgoing) => {
      if (front.trouble === 'cut') return outgoing.destroy();
      if (front.trouble === 'bad gateway') return outgoing.writeHead(502).end('Bad gateway');
      if (front.trouble === 'silent') return;
      const { method, url: path } = incoming;
      const headers = { ...incoming.headers, 'accept-encoding': 'identity' };
      const rewrite = path === '/service-worker.js' && front.rewrite;
      const passed = request(
        front.target,
        { method, path, headers: rewrite ? {} : headers },
        async (answer) => {
          if (!rewrite) return answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers));
          outgoing.writeHead(200, { 'content-type': 'text/javascript' }).end(rewrite(await text(answer)));
        },
      );
      incoming.pipe(passed).on('error', () => outgoing.destroy());
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    server.close().closeAllConnections();
  },
});

/** Opens a page and waits for the worker. Then only the worker's cache is left, and not the browser's. */
async function install(page: Page, path = '/'): Promise<void> {
  await page.goto(path, { waitUntil: 'networkidle' });
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');
  await (await page.context().newCDPSession(page)).send('Network.clearBrowserCache');
}

/** Everything in every cache, as bodies by path and query. */
function cached(page: Page): Promise<Record<string, string>> {
  return page.evaluate(async () => {
    const bodies: Record<string, string> = {};
    for (const name of await caches.keys()) {
      const cache = await caches.open(name);
      for (const key of await cache.keys()) {
        bodies[key.url.replace(location.origin, '')] = await (await cache.match(key))!.text();
      }
    }
    return bodies;
  });
}

const navigation = (page: Page, name: string) => page.getByRole('navigation').getByRole('link', { name });

test('the browser finds no fault in the manifest', async ({ page }) => {
  await install(page);
  const { url, errors } = await (await page.context().newCDPSession(page)).send('Page.getAppManifest');
  expect([new URL(url).pathname, errors]).toEqual(['/manifest.webmanifest', []]);
});

test('the installed app holds its own pages and no short link, and starts offline', async ({
  page,
  shrink,
  front,
}) => {
  const manifest = JSON.parse((await shrink.visit('/manifest.webmanifest')).text);
  const paths = [manifest.start_url, manifest.share_target.action, '/-/saved', '/menu', '/-menu'];
  expect(paths.map((path) => path.startsWith(manifest.scope))).toEqual([true, true, true, false, false]);

  // A headless browser installs nothing, so the page is only told that it is the app.
  await page.addInitScript(() => {
    const real = matchMedia;
    window.matchMedia = (query) => real(query.includes('standalone') ? 'all' : query);
  });
  const home = homePage(page);
  await install(page, manifest.start_url);
  await home.shorten('https://example.com/in-app');
  await home.another.click();
  await expect(home.url).toHaveValue('');
  await expect(page).toHaveURL(manifest.start_url);

  front.trouble = 'cut';
  await page.goto(`${manifest.share_target.action}?url=https://example.com/shared`);
  await expect(home.url).toHaveValue('https://example.com/shared');
});

test('the offline copy follows the language switch, there and back', async ({ page, front }) => {
  await install(page);
  for (const [from, to, lang, heading] of [
    ['English', 'Deutsch', 'de', 'Lange Links kurz gemacht'],
    ['Deutsch', 'Automatisch', 'en', 'Make a long link short'],
  ]) {
    front.trouble = undefined;
    await page.getByRole('button', { name: from }).click();
    await page.getByRole('button', { name: to }).click();
    await expect(page.getByRole('heading')).toHaveText(heading!);
    await expect.poll(async () => (await cached(page))['/']).toContain(`<html lang="${lang}"`);
    front.trouble = 'cut';
    await page.goto('/');
    await expect(page.getByRole('heading')).toHaveText(heading!);
  }
});

for (const trouble of ['cut', 'bad gateway'] as const) {
  test(`saved links and the form stay usable when the network is: ${trouble}`, async ({ page, front }) => {
    const home = homePage(page);
    await install(page);
    const shortUrl = await home.shorten('https://example.com/kept');
    front.trouble = trouble;

    await navigation(page, 'Saved links').click();
    await page.getByLabel('Search').fill('kept');
    await page.getByRole('button', { name: 'Copy', exact: true }).click();
    const download = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Save to a file' }).click();
    await page.getByLabel('Load a file').setInputFiles(await (await download).path());
    await expect(page.getByText(/already/).first()).toBeVisible();

    await navigation(page, 'New link').click();
    await expect(home.url).toBeVisible();
    await page.waitForLoadState('networkidle');
    await home.url.press('ControlOrMeta+V');
    await expect(home.url).toHaveValue(shortUrl);

    await page.goto('/?text=Read+https://example.com/later');
    await expect(home.url).toHaveValue('https://example.com/later');
    await home.submit.click();
    await expect(toastOf(page)).toContainText('did not answer');
    front.trouble = undefined;
    await home.submit.click();
    await expect(home.result).toContainText('https://example.com/later');
  });
}

test('a network that never answers does not keep the saved links shut', async ({ page, front }) => {
  await install(page);
  front.trouble = 'silent';
  await page.goto('/-/saved');
  await expect(page.getByText('No links yet')).toBeVisible();
});

test('short links, the API and pages with a token go past the worker', async ({
  page,
  shrink,
  destination,
}) => {
  await install(page);
  const { code, manageToken } = await shrink.shorten({ url: `${destination.origin}/first` });
  const fromWorker = new Set<string>();
  page.on('response', (response) => {
    const path = new URL(response.url()).pathname;
    if (response.fromServiceWorker() && !/^\/-\/(app\/|icon)/.test(path)) fromWorker.add(path);
  });

  await page.goto(`/${code}`);
  const body = { url: `${destination.origin}/second` };
  await shrink.api('PATCH', `/api/v1/links/${code}`, { body, token: manageToken });
  await page.goto(`/${code}`);
  expect(page.url()).toBe(body.url);
  await expect.poll(() => shrink.clicks(code)).toBe(2);

  const pages = [`/${code}+`, `/api/v1/peek/${code}`, `/-/manage/${code}#${manageToken}`, `/-/stats/${code}`];
  for (const path of [...pages, '/-/admin', '/-/saved']) await page.goto(path);
  expect([...fromWorker]).toEqual(['/-/saved']);
});

test('the cache holds a stranger’s view of two pages, and their files', async ({ page, front, context }) => {
  const closed = await startShrink({ CREATE_ACCESS: 'admin' });
  try {
    front.target = closed.origin;
    await install(page, '/-/admin');
    await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
    await page.keyboard.press('Enter');
    await expect.poll(() => context.cookies()).toHaveLength(1);

    // The worker makes its copy again, now in a browser that is signed in.
    await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
    await page.goto('/?url=https://example.com/confidential', { waitUntil: 'networkidle' });
    const home = homePage(page);
    await home.submit.click();
    const token = (await home.token.textContent())!;
    const others = async () => Object.keys(await cached(page)).filter((path) => !path.startsWith('/-/app/'));
    await expect.poll(others).toEqual(['/', '/-/saved', '/-/icon.svg']);

    const bodies = await cached(page);
    expect(bodies['/']).toContain('Sign in to make a link');
    expect(JSON.stringify(bodies)).not.toMatch(new RegExp(`${token}|${ADMIN_TOKEN}|confidential`));
  } finally {
    await closed.stop();
  }
});

test('a copy that is over an hour old takes up changed settings', async ({ page, front }) => {
  await install(page);
  const renamed = await startShrink({ SITE_NAME: 'Renamed' });
  try {
    front.target = renamed.origin;
    await page.evaluate(async () => {
      const cache = await caches.open((await caches.keys())[0]!);
      const headers = { date: new Date(Date.now() - 3_700_000).toUTCString() };
      await cache.put('/', new Response('old', { headers }));
    });
    await page.reload();
    await expect.poll(async () => (await cached(page))['/-/saved']).toContain('Renamed');
  } finally {
    await renamed.stop();
  }
});

test('an upgrade replaces the cache, with no tab closed', async ({ page, front, shrink }) => {
  const { version } = (await shrink.visit('/-/app/version.json')).body;
  const names = () => page.evaluate(() => caches.keys());
  await install(page);
  expect(await names()).toEqual([`shell-${version}`]);

  front.rewrite = (script) => script.replaceAll(version, 'next');
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect.poll(names).toEqual(['shell-next']);
  front.trouble = 'cut';
  await page.goto('/-/saved');
  await expect(page.getByText('No links yet')).toBeVisible();
});
