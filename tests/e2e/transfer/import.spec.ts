import { rm, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ADMIN_TOKEN } from '../../support/server';
import { expect, test } from '../fixtures';

const ROWS = [
  'keyword,url,title,timestamp,ip,clicks',
  'moved-in,https://example.com/moved,Moved,2024-03-01 10:20:30,,7',
  'admin,https://example.com/admin,,2024-03-01 10:20:30,,0',
  'broken,javascript:alert(1),,2024-03-01 10:20:30,,0',
];

test('the admin sees a dry run, confirms it, and reads why rows were skipped', async ({ page, shrink }) => {
  const choose = (name: string, text: string) =>
    page
      .getByLabel(/^Choose .* file/)
      .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
  await page.goto('/-/admin/import');
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page.getByRole('heading', { name: /^Import links/ })).toBeVisible();
  await page.waitForLoadState('networkidle');

  await choose('empty.csv', '');
  await expect(page.getByRole('heading', { name: 'empty.csv cannot be imported' })).toBeVisible();

  const large = join(shrink.cwd, 'large.csv');
  await writeFile(large, ROWS.join('\n'));
  await truncate(large, 256 * 2 ** 20 + 1);
  await page.getByLabel(/^Choose .* file/).setInputFiles(large);
  await expect(page.getByText('The file is larger than 256 MB')).toBeVisible();
  await rm(large);

  await choose('links.csv', ROWS.join('\n'));
  await expect(page.getByRole('region', { name: /^Dry run/ })).toBeFocused();
  await expect(page.getByRole('row', { name: /^3 \/admin .* “admin” is reserved/ })).toBeVisible();
  await page.getByLabel('Reason').selectOption('invalid_url');
  await expect(page.getByRole('rowheader')).toHaveText(['4']);
  expect((await shrink.visit('/moved-in')).status).toBe(404);

  await page.getByRole('button', { name: 'Import 1 link' }).click();
  await expect(page.getByRole('heading', { name: 'Imported 1 link' })).toBeVisible();
  expect(await shrink.clicks('moved-in')).toBe(7);

  await choose('links.csv', ROWS.join('\n'));
  await expect(page.getByRole('heading', { name: /no new links/ })).toBeVisible();

  await choose('backup.jsonl', (await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text);
  await page.getByRole('button', { name: 'Restore this backup' }).click();
  await expect(page.getByRole('heading', { name: 'Restored 0 links' })).toBeVisible();
});

test('a file with unknown headers is imported by choosing its columns', async ({ page, shrink }) => {
  await page.goto('/-/admin/import');
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page.getByRole('heading', { name: /^Import links/ })).toBeVisible();
  await page.waitForLoadState('networkidle');

  const buffer = Buffer.from('Kurz;Ziel\nkarte;https://example.com/karte');
  await page.getByLabel(/^Choose .* file/).setInputFiles({ name: 'de.csv', mimeType: 'text/csv', buffer });
  await expect(page.getByRole('heading', { name: 'de.csv needs your choice' })).toBeVisible();
  await page.getByLabel('Column Kurz').selectOption('Code');
  await page.getByLabel('Column Ziel').selectOption('Destination');
  await expect(page.getByRole('list', { name: 'The first links' })).toContainText('/karte');
  await page.getByRole('button', { name: 'Import 1 link' }).click();
  await expect(page.getByRole('heading', { name: 'Imported 1 link' })).toBeVisible();
  expect((await shrink.visit('/karte')).status).toBe(302);
});
