import { expect, test } from '../fixtures';

test.use({ javaScriptEnabled: false, viewport: { width: 360, height: 740 } });

test('the API reference can be read on a phone without JavaScript', async ({ page, shrink }) => {
  await page.goto('/');
  await page.getByRole('contentinfo').getByRole('link', { name: 'API' }).click();
  await page.getByText('Contents', { exact: true }).click();
  await page
    .getByRole('navigation', { name: 'Contents' })
    .getByRole('link', { name: 'Shorten a URL' })
    .click();

  const call = page.locator('#shorten');
  await expect(call.getByText(`curl ${shrink.origin}/api/v1/shorten`)).toBeInViewport();
  await expect(call).toContainText('20 a minute');
  await expect(call.getByRole('row', { name: /^ttl_seconds/ })).toContainText('60 to 31,536,000');
  await call.getByText('Fields', { exact: true }).click();
  await expect(call.getByRole('rowheader', { name: /^manageToken/ })).toBeVisible();
  await call.getByText('Errors', { exact: true }).click();
  await expect(call.getByText('alias_taken')).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
