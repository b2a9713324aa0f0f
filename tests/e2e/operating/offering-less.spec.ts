import { ADMIN_TOKEN, startShrink } from '../../support/server';
import { test as base, expect } from '../fixtures';
import { homePage } from '../home-page';

const test = base.extend({
  shrink: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const shrink = await startShrink({ FEATURES_OFF: 'trending,unshorten,saved,reference' });
      await use(shrink);
      await shrink.stop();
    },
    { scope: 'worker' },
  ],
});

test('a link is shown in its domain’s own script, and is not saved where saved links are off', async ({
  page,
  shrink,
}) => {
  const body = { origin: 'zürich.example', open: true };
  await shrink.api('POST', '/api/v1/domains', { body, token: ADMIN_TOKEN });
  await shrink.api('PATCH', '/api/v1/domains/main', { body: { open: false }, token: ADMIN_TOKEN });
  const home = homePage(page);
  await home.open();
  await expect(page.locator('[hidden] [name=listed]')).toHaveCount(1);
  await home.url.fill('example.com/tour');
  await home.submit.click();
  await expect(home.result.getByRole('link').first()).toContainText('zürich.example/');
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await expect(page.locator('a[href$="/-/saved"]')).toHaveCount(0);
});
