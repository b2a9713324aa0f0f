import { expect, test } from '../fixtures';
import { homePage } from '../home-page';

for (const path of ['/nothing-here', '/404', '/no/such/page', '/-/notice/constructor']) {
  test(`${path} is a styled 404 page that leads home`, async ({ page }) => {
    const response = await page.goto(path);
    expect(response!.status()).toBe(404);
    await expect(page.getByRole('heading')).toHaveText('There is no link here');
    await expect(page.getByRole('heading')).toHaveCSS('font-family', /Inter/);

    await page.getByRole('link', { name: 'Go to the home page' }).click();
    await expect(homePage(page).url).toBeFocused();
  });
}

test('an expired link says that it has expired', async ({ page, shrink, destination }) => {
  const link = await shrink.shorten({ url: destination.origin, ttl_seconds: 60 });
  await shrink.clock.advance(61_000);
  try {
    expect((await page.goto(link.shortUrl))!.status()).toBe(410);
    await expect(page.getByRole('heading')).toHaveText('This link has expired');
  } finally {
    await shrink.clock.reset();
  }
});
