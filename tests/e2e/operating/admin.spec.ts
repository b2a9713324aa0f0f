import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';
import { expect, test as base } from '../fixtures';
import { homePage } from '../home-page';

const test = base.extend<{ closed: Shrink }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  closed: async ({}, use) => {
    const shrink = await startShrink({ CREATE_ACCESS: 'admin', DOMAINS: 'https://go.example' });
    await use(shrink);
    await shrink.stop();
  },
});

async function signIn(page: Page): Promise<void> {
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page.getByLabel('Admin token')).toBeHidden();
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('the admin finds, pages, disables, bans, edits and deletes links', async ({ page, shrink }) => {
      const tag = `batch-${javaScriptEnabled}`;
      const { code } = await shrink.shorten({ title: `Oldest of ${tag}`, tags: [tag] });
      await Promise.all(Array.from({ length: 50 }, () => shrink.shorten({ tags: [tag] })));
      const rows = page.getByRole('list', { name: 'Links' }).getByRole('listitem');
      async function choose(name: string): Promise<void> {
        await rows.getByRole('button', { name: 'More' }).click();
        await rows.getByText(name, { exact: true }).click();
      }
      await page.goto(`/-/admin/links?tag=${tag}`, { waitUntil: 'networkidle' });
      await signIn(page);
      await expect(page.getByText('51 matches')).toBeVisible();
      await expect(rows).toHaveCount(50);
      await page.getByRole('link', { name: 'Next page' }).click();
      await expect(rows).toHaveCount(1);

      await page.getByRole('searchbox').fill('OLDEST');
      await page.keyboard.press('Enter');
      await expect(page.getByText('1 match', { exact: true })).toBeVisible();
      await choose('Disable');
      await expect(rows).toContainText('disabled');
      expect((await shrink.visit(`/${code}`)).status).toBe(410);
      await choose('Enable');
      await expect(page.getByText(`/${code} is enabled.`)).toBeVisible();
      await choose('Ban');
      await expect(rows).toContainText('banned');
      expect((await shrink.visit(`/${code}`)).status).toBe(410);
      await choose('Unban');
      await expect(page.getByText(`The ban of /${code} is lifted.`)).toBeVisible();

      await choose('All settings');
      await page.getByRole('textbox', { name: 'Destination', exact: true }).fill('https://example.com/new');
      await page.keyboard.press('Enter');
      await expect(page.getByText('Your changes are saved.')).toBeVisible();
      expect((await shrink.visit(`/${code}`)).headers.location).toBe('https://example.com/new');

      await page.goto(`/-/admin/links?search=${code}`, { waitUntil: 'networkidle' });
      await choose('Delete…');
      await page.getByRole('link', { name: 'Cancel' }).click();
      expect((await shrink.visit(`/${code}`)).status).toBe(302);
      await choose('Delete…');
      await page.getByRole('button', { name: 'Delete 1 link' }).click();
      await expect(page.getByText('No link matches')).toBeVisible();
      expect((await shrink.visit(`/${code}`)).status).toBe(404);
    });
  });
}

test('private statistics stay live for the admin, and the overview ranks the link', async ({
  page,
  shrink,
}) => {
  const { code } = await shrink.shorten({ private_stats: true, title: 'w'.repeat(200) });
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto(`/-/admin?next=/-/stats/${code}`, { waitUntil: 'networkidle' });
  await signIn(page);
  await expect(page.getByRole('status').filter({ hasText: 'Live' })).toBeVisible();
  await shrink.visit(`/${code}`);
  await expect(page.getByRole('definition').first()).toHaveText('1');

  for (const path of ['/-/admin/links?sort=clicks', '/-/admin']) {
    await page.goto(path);
    await expect(page.getByRole('link', { name: code })).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download backup' }).click();
  expect((await download).suggestedFilename()).toMatch(/\.jsonl$/);
});

test('a closed server asks to sign in, and then gives the link on each domain', async ({ page, closed }) => {
  const home = homePage(page);
  await home.open(closed.origin);
  await expect(home.url).toBeHidden();
  await page.getByRole('link', { name: 'Sign in' }).click();
  await signIn(page);
  await home.url.fill('https://example.com/');
  await home.submit.click();
  await expect(home.result.getByRole('listitem')).toContainText('go.example/');

  await page.goto(`${closed.origin}/-/admin/links?cursor=x`);
  await expect(page.getByText('cursor must be the nextCursor')).toBeVisible();
});
