import type { Page } from '@playwright/test';
import { expect, test } from '../fixtures';
import { homePage } from '../home-page';
import { toastOf } from '../toast';

const rowsOf = (page: Page) => page.getByRole('list', { name: 'Saved links' }).getByRole('listitem');

async function make(page: Page, url: string): Promise<{ code: string; token: string }> {
  const home = homePage(page);
  await home.open();
  const code = new URL(await home.shorten(url)).pathname.slice(1);
  return { code, token: await home.token.innerText() };
}

test('links from two tabs are listed, searched, carried to another browser and removed', async ({
  page,
  context,
  browser,
  shrink,
}) => {
  await page.goto('/-/saved');
  await expect(page.getByRole('heading', { name: 'No links yet' })).toBeVisible();
  const menu = await make(await context.newPage(), 'example.com/menu');
  await make(await context.newPage(), 'example.com/prices');
  const rows = rowsOf(page);
  await expect(rows).toHaveText([/prices/, /menu/]);

  await page.getByLabel('Search').fill('nothing');
  await expect(page.getByRole('heading', { name: 'No link matches' })).toBeVisible();
  await page.getByLabel('Search').fill('MENU example');
  await expect(rows).toHaveText([/menu/]);
  await rows.getByRole('button', { name: 'More' }).click();
  await rows.getByRole('button', { name: 'Show token' }).click();
  await expect(rows.getByText(menu.token)).toBeVisible();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save to a file' }).click(),
  ]);

  const other = await browser.newPage({ baseURL: shrink.origin });
  await make(other, 'example.com/own');
  await other.getByRole('link', { name: 'Saved links', exact: true }).click();
  const file = other.getByLabel('Load a file');
  await file.setInputFiles({ name: 'notes.json', mimeType: 'application/json', buffer: Buffer.from('{}') });
  await expect(toastOf(other)).toContainText('not a list of saved links');
  await file.setInputFiles(await download.path());
  await expect(rowsOf(other)).toHaveText([/own/, /prices/, new RegExp(menu.token)]);
  await file.setInputFiles(await download.path());
  await expect(other.getByText('Added 0 links. This browser already had 2 links.')).toBeVisible();
  await other.close();

  await rows.getByRole('button', { name: 'More' }).click();
  await rows.getByRole('button', { name: 'Remove from this browser' }).click();
  await expect(rows.getByRole('button', { name: 'Keep' })).toBeFocused();
  await rows.getByRole('button', { name: 'Remove', exact: true }).click();
  await page.reload();
  await expect(rows).toHaveText([/prices/]);
  expect((await shrink.visit(`/${menu.code}`)).status).toBe(302);
});

test('a damaged and full storage keeps what it has, and the result card says so', async ({ page }) => {
  await make(page, 'example.com/kept');
  await page.evaluate(() => {
    localStorage.setItem('shrink:saved:1:torn', '{"code":');
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem('filler', (localStorage.getItem('filler') ?? '') + 'x'.repeat(size));
      } catch {
        // It does not fit, but half of it may.
      }
    }
  });
  await make(page, 'example.com/no-room');
  await expect(homePage(page).result).toContainText('this is the only copy');
  await page.goto('/-/saved');
  await expect(rowsOf(page)).toHaveText([/kept/]);
  expect(await page.evaluate(() => localStorage.getItem('shrink:saved:1:torn'))).toBe('{"code":');
});

test('a blocked storage breaks no page', async ({ page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Blocked', 'SecurityError');
      },
    }),
  );
  await make(page, 'example.com/blocked');
  await expect(homePage(page).result).toContainText('this is the only copy');
  await page.goto('/-/saved');
  await expect(page.getByRole('heading', { name: 'This browser blocks storage' })).toBeVisible();
});
