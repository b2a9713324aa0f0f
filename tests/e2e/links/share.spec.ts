import { ADMIN_TOKEN, startShrink } from '../../support/server';
import { expect, test } from '../fixtures';
import { homePage } from '../home-page';

const SHARED = 'https://example.com/shared?a=1&b=%20+c#part';

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('a share fills the form, and only sending it makes a link', async ({ page, shrink }) => {
      const { action, params } = JSON.parse((await shrink.visit('/manifest.webmanifest')).text).share_target;
      const links = async () => (await shrink.api('GET', '/api/v1/links', { token: ADMIN_TOKEN })).text;
      const before = await links();
      const query = new URLSearchParams({ [params.title]: 'News', [params.text]: `"><b>Read ${SHARED}.` });
      await page.goto(`${action}?${query}`, { waitUntil: 'networkidle' });
      const home = homePage(page);
      await expect(home.url).toHaveValue(SHARED);
      expect((await links()).split('/shared?').length).toBe(before.split('/shared?').length);

      await page.keyboard.press('Enter');
      await expect(home.result).toContainText(SHARED);
      await home.another.click();
      await expect(home.url).toHaveValue('');
    });
  });
}

test('a share survives signing in, where only the admin creates links', async ({ page }) => {
  const closed = await startShrink({ CREATE_ACCESS: 'admin' });
  try {
    await page.goto(`${closed.origin}/?url=${encodeURIComponent(SHARED)}`, { waitUntil: 'networkidle' });
    await page.getByRole('link', { name: 'Sign in' }).click();
    await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
    await page.keyboard.press('Enter');
    await expect(homePage(page).url).toHaveValue(SHARED);
  } finally {
    await closed.stop();
  }
});

test('the bookmarklet opens the form with another page’s address', async ({ page, context, destination }) => {
  await page.goto('/-/about', { waitUntil: 'networkidle' });
  const button = page.getByRole('link', { name: 'Shorten with Shrink' });
  await button.click();
  await expect(page.getByText('drag it there first')).toBeVisible();
  const bookmarklet = (await button.getAttribute('href'))!;

  const address = `${destination.origin}/article?a=1&b=%20+c#part`;
  await page.goto(address);
  const opened = context.waitForEvent('page');
  await page.evaluate((href) => void (location.href = href), bookmarklet);
  await expect(homePage(await opened).url).toHaveValue(address);
  expect(page.url()).toBe(address);
});

test('the head follows the page as links are followed', async ({ page, shrink }) => {
  const faults: string[] = [];
  page.on('console', (message) => void (message.type() === 'error' && faults.push(message.text())));
  const canonical = page.locator('link[rel=canonical]');
  const jsonLd = page.locator('script[type="application/ld+json"]');
  const subject = async () => JSON.parse((await jsonLd.textContent())!)['@graph'][1];
  await homePage(page).open();
  expect(await subject()).toMatchObject({ '@type': 'WebApplication' });

  await page.getByRole('link', { name: 'About and privacy' }).click();
  await expect(canonical).toHaveAttribute('href', `${shrink.origin}/-/about`);
  expect(await subject()).toMatchObject({ name: 'About and privacy' });

  await page.getByRole('link', { name: 'Saved links' }).click();
  await expect(page.locator('meta[name=robots]')).toHaveAttribute('content', 'noindex');
  await expect(canonical.or(jsonLd).or(page.locator('meta[property]'))).toHaveCount(0);
  expect(faults).toEqual([]);
});
