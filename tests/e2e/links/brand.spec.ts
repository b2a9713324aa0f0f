import { AxeBuilder } from '@axe-core/playwright';
import { ADMIN_TOKEN } from '../../support/server';
import { expect, test } from '../fixtures';

const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 6 1"><rect width="6" height="1"/></svg>';

// The server is shared, and other tests come to shrink.lan as to a host that it does not know.
test.afterEach(async ({ shrink }) => {
  const path = `/api/v1/domains/shrink.lan:${new URL(shrink.origin).port}`;
  expect((await shrink.api('DELETE', path, { token: ADMIN_TOKEN })).status).toBe(200);
});

test('the admin previews a brand and saves it, and a visitor can read it', async ({ page, shrink }) => {
  const host = `shrink.lan:${new URL(shrink.origin).port}`;
  await shrink.api('POST', '/api/v1/domains', { body: { origin: `http://${host}` }, token: ADMIN_TOKEN });
  await page.goto(`/-/admin/domains?host=${host}`, { waitUntil: 'networkidle' });
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await page.getByRole('button', { name: 'Sign in', exact: true }).click();
  const save = page.getByRole('button', { name: 'Save the brand' });
  await expect(save).toBeVisible();
  await page.waitForLoadState('networkidle');

  const preview = page.getByRole('img', { name: 'Preview of the brand' });
  await page.getByLabel('Name', { exact: true }).fill('City Museum');
  await page.getByLabel('Colour', { exact: true }).fill('#fe9');
  await expect(preview).toContainText('City Museum');
  await expect(preview.getByText('Proceed').first()).toHaveCSS('background-color', 'rgb(255, 238, 153)');
  await page.getByLabel('Footer link 1').fill('Imprint');
  await save.click();
  await expect(page.getByLabel('Address of link 1')).toHaveAccessibleDescription(/starts with https/);

  await page.waitForLoadState('networkidle');
  await page.getByLabel('Address of link 1').fill('https://museum.example/imprint');
  await page
    .getByLabel('Logo', { exact: true })
    .setInputFiles({ name: 'logo.svg', mimeType: 'image/svg+xml', buffer: Buffer.from(LOGO) });
  await expect(preview.locator('img')).toHaveCount(2);
  await save.click();
  await expect(page.getByText(`The brand of ${host} is saved.`)).toBeVisible();

  await page.goto(`http://${host}/tuor`);
  await expect(page).toHaveTitle('There is no link here · City Museum');
  await expect(page.getByRole('link')).toHaveText(['Skip to the content', 'Imprint', 'About and privacy']);
  await expect(page.locator('header img')).not.toHaveJSProperty('naturalWidth', 0);
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
});
