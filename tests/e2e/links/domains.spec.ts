import { ADMIN_TOKEN } from '../../support/server';
import { expect, test } from '../fixtures';
import { homePage } from '../home-page';

// The server is shared, and other tests come to shrink.lan as to a host that it does not know.
test.afterEach(async ({ shrink }) => {
  const host = `shrink.lan:${new URL(shrink.origin).port}`;
  const remove = (path: string) => shrink.api('DELETE', `/api/v1/${path}`, { token: ADMIN_TOKEN });
  for (const code of ['band/🎸/tour', 'band/🎸'])
    await remove(`links/${encodeURIComponent(code)}?domain=${host}`);
  expect((await remove(`domains/${host}`)).status).toBe(200);
});

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('a form whose domain was closed meanwhile says so, and can be sent again', async ({
    page,
    shrink,
  }) => {
    const host = `shrink.lan:${new URL(shrink.origin).port}`;
    const home = homePage(page);
    const admin = (method: string, path: string, body: object) =>
      shrink.api(method, `/api/v1/${path}`, { body, token: ADMIN_TOKEN });
    await admin('POST', 'domains', { origin: `http://${host}`, open: true });
    await home.open();
    await home.url.fill('example.com/late');
    await home.options.click();
    await home.group('Redirect').click();
    await page.getByLabel('Domain').selectOption(host);
    await admin('PATCH', `domains/${host}`, { open: false });
    await home.submit.click();
    await expect(page.getByLabel('Domain')).toHaveAccessibleDescription(/domain|shrink\.lan/i);
    await home.submit.click();
    await expect(home.shortLink).toContainText(new URL(shrink.origin).host);
  });
});

test('a domain is added, and its links work on every page', async ({ page, shrink, destination }) => {
  const host = `shrink.lan:${new URL(shrink.origin).port}`;
  const home = homePage(page);
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await page.goto('/-/admin/domains', { waitUntil: 'networkidle' });
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await press('Sign in');
  await page.getByLabel('New domain').fill(`http://${host}`);
  await press('Add domain');
  await expect(page.getByText('server_name shrink.lan;')).toBeVisible();
  await page.getByLabel('The root leads to').fill(`${destination.origin}/home`);
  await page.getByLabel('Open.').check();
  await page.getByLabel('New file’s name').fill('assetlinks.json');
  await page.getByLabel('New file’s content').fill('[1]');
  await press('Save changes');
  await expect(page.getByLabel('Content of assetlinks.json')).toBeVisible();
  await press('Sign out');

  // The last lies under the one before, whose saved token goes along.
  for (const [alias, domain] of [
    ['band/🎸', ''],
    ['band/🎸', host],
    ['band/🎸/tour', host],
  ] as const) {
    await home.open();
    await home.url.fill(domain ? 'mailto:band@example.com' : destination.origin);
    await home.options.click();
    await home.alias.fill(alias);
    await home.group('Redirect').click();
    await page.getByLabel('Domain').selectOption(domain);
    await home.submit.click();
    await expect(page.getByRole('img', { name: `QR code of ${domain}/${alias}` })).not.toHaveJSProperty(
      'naturalWidth',
      0,
    );
  }

  await page.goto('/-/saved');
  await expect(page.getByText('0 clicks')).toHaveCount(3);
  await page
    .getByRole('listitem', { name: `${host}/band/🎸`, exact: true })
    .getByRole('link', { name: 'Manage' })
    .click();
  await page.getByLabel('Destination', { exact: true }).fill('tel:+15550100');
  await press('Save changes');
  await expect(page.getByRole('list', { name: 'Earlier destinations' })).toContainText('mailto:');
  await press('Statistics');
  await page.getByRole('link', { name: '7 days' }).click();
  await expect(page.getByText('Live', { exact: true })).toBeVisible();
  await expect(page.getByText('tel:+15550100').first()).toBeVisible();
  await page.getByRole('link', { name: 'Preview' }).click();
  await expect(page.getByText('Opens a phone call')).toBeVisible();
  await page.getByRole('link', { name: 'New link' }).click();
  await expect(page).toHaveURL(`http://${host}/-/new`);
});
