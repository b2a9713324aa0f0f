import { gzipSync } from 'node:zlib';
import { expect, test } from './fixtures';
import { homePage } from './home-page';

test('the pages ask only their own server, and break none of its content policy', async ({
  page,
  shrink,
}) => {
  const home = homePage(page);
  const origins = new Set();
  const complaints: string[] = [];
  page.on('request', (request) => /^http/.test(request.url()) && origins.add(new URL(request.url()).origin));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));

  await home.open();
  await home.shorten('example.com/page');
  await page.goto('/-/notice/expired');
  expect([...origins]).toEqual([shrink.origin]);
  expect(complaints).toEqual([]);
});

for (const locale of ['en-US', 'ar']) {
  test.describe(locale, () => {
    test.use({ locale });

    test('the home page loads at most 60 KB of compressed JavaScript', async ({ page }) => {
      const scripts: Promise<Buffer>[] = [];
      page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.body()));
      await homePage(page).open();

      const bytes = (await Promise.all(scripts)).reduce((sum, script) => sum + gzipSync(script).length, 0);
      expect(bytes).toBeGreaterThan(0);
      expect(bytes).toBeLessThanOrEqual(60_000);
    });
  });
}

test('the form and the result fit 360px with the longest alias and a very long URL', async ({ page }) => {
  const home = homePage(page);
  const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
  await page.setViewportSize({ width: 360, height: 740 });
  await home.open();
  await home.url.fill(`https://example.com/${'w'.repeat(5000)}`);
  await home.options.click();
  await home.alias.fill('W'.repeat(64));
  await home.lifetime('Custom').check();
  expect(await pageWidth()).toBe(360);

  await home.submit.click();
  await expect(home.result).toBeVisible();
  expect(await pageWidth()).toBe(360);
});

test('the colours follow the system’s light or dark setting', async ({ page }) => {
  await page.goto('/');
  await expect(page.locator('html')).toHaveCSS('background-color', 'rgb(250, 250, 250)');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('html')).toHaveCSS('background-color', 'rgb(11, 11, 13)');
});
