import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { workspaceOn } from '../../support/clients/workspaces';
import type { Shrink } from '../../support/server';
import { expect, test } from '../fixtures';
import { toastOf } from '../toast';

const rowsOf = (page: Page) => page.getByRole('list', { name: 'Links' }).getByRole('listitem');
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const open = (page: Page, path = '/-/links') => page.goto(path, { waitUntil: 'networkidle' });

async function signIn(page: Page, { origin }: Shrink, key: string): Promise<void> {
  await page.request.post('/-/sign-in?/key', { form: { key }, headers: { origin }, maxRedirects: 0 });
}

/** A workspace with the links Menu, Hours and Jobs, the last the newest, open to its editor. */
async function openCafe(page: Page, shrink: Shrink) {
  const team = await workspaceOn(shrink);
  const link = (title: string, tags: string[]) =>
    team.shorten({ url: `https://cafe.example/${title.toLowerCase()}`, title, tags });
  const [menu, hours, jobs] = [
    await link('Menu', ['print']),
    await link('Hours', ['print']),
    await link('Jobs', []),
  ];
  await signIn(page, shrink, team.keys.editor);
  await open(page);
  const stored = async ({ code }: { code: string }) => (await team.call('GET', `links/${code}`)).body.data;
  return { team, menu, hours, jobs, stored, rows: rowsOf(page) };
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('an editor creates, filters, edits over a conflict, and changes many', async ({ page, shrink }) => {
      const { team, menu, hours, stored, rows } = await openCafe(page, shrink);
      await page.locator('#new-link').click();
      await page.getByLabel('Destination').fill('cafe.example/wine');
      await page.getByLabel('Alias').fill('api');
      await button(page, 'Create link').click();
      await expect(page.getByLabel('Alias')).toHaveAttribute('aria-invalid', 'true');
      await page.getByLabel('Alias').fill(`wine-${team.id}`);
      await button(page, 'Create link').click();
      await expect(page.locator('#created')).toContainText(`/wine-${team.id}`);
      await expect(rows).toHaveText([/wine/, /Jobs/, /Hours/, /Menu/]);

      await page.getByLabel('Filter by tag').selectOption('print');
      if (!javaScriptEnabled) await button(page, 'Apply').click();
      await expect(rows).toHaveText([/Hours/, /Menu/]);
      await expect(page).toHaveURL(/tag=print/);

      await rows.last().getByRole('button', { name: 'Edit' }).click();
      await page.getByLabel('Title').fill('Mine');
      await team.call('PATCH', `links/${menu.code}`, { title: 'Theirs', url: 'https://cafe.example/new' });
      await button(page, 'Save').click();
      await expect(page.getByRole('region', { name: 'Another edit' })).toContainText('Theirs');
      await button(page, 'Save mine over it').click();
      await expect(page.getByText(`/${menu.code} is saved.`)).toBeVisible();
      expect(await stored(menu)).toMatchObject({ title: 'Mine', originalUrl: 'https://cafe.example/new' });

      const selectBoth = async () => {
        for (const { code } of [menu, hours]) await page.getByLabel(`Select /${code}`).check();
      };
      await expect(button(page, 'Tag')).toBeHidden();
      await selectBoth();
      await button(page, 'Tag').click();
      await page.getByLabel('Tags', { exact: true }).fill('spring, sale');
      await button(page, 'Tag 2 links').click();
      await expect(page.getByText('2 links are tagged.')).toBeVisible();
      expect((await stored(hours)).tags).toEqual(['print', 'spring', 'sale']);
      await expect(page.getByLabel(`Select /${hours.code}`)).toBeChecked();

      await button(page, 'Rename tag').click();
      await expect(page.getByRole('alertdialog')).toContainText('“print” on 2 links');
      await page.getByLabel('New name').fill('paper');
      await button(page, 'Rename').click();
      await expect(page).toHaveURL(/tag=paper/);
      await button(page, 'Remove tag').click();
      await button(page, 'Remove the tag').click();
      await expect(rows).toHaveCount(4);
      expect((await stored(hours)).tags).toEqual(['spring', 'sale']);

      await selectBoth();
      await button(page, 'Delete').click();
      await page.getByRole('link', { name: 'Cancel' }).click();
      await selectBoth();
      await button(page, 'Delete').click();
      await team.call('DELETE', `links/${hours.code}`);
      await button(page, 'Delete 2 links').click();
      await expect(page.getByText(`1 link is deleted, and 1 is not. /${hours.code}`)).toBeVisible();
      await expect(rows).toHaveText([/wine/, /Jobs/]);
    });
  });
}

test('search answers as one types, outlives a lost connection, and Back undoes it', async ({
  page,
  shrink,
}) => {
  const { menu, rows } = await openCafe(page, shrink);
  const search = page.getByRole('searchbox');
  await page.keyboard.press('/');
  await page.keyboard.type('cafe');
  await expect(page.getByText('3 matches')).toBeVisible();
  await page.keyboard.type(' hours');
  await expect(rows).toHaveText([/Hours/]);
  await expect(search).toBeFocused();
  await page.goBack();
  await expect(rows).toHaveCount(3);
  await expect(search).toHaveValue('');

  await page.route('**/__data.json*', (route) => route.abort());
  await search.fill('menu');
  await expect(page.getByText('The server did not answer')).toBeVisible();
  await page.unrouteAll();
  await button(page, 'Try again').click();
  await expect(rows).toHaveText([/Menu/]);
  await search.fill('winter');
  await page.getByRole('link', { name: 'Show all links' }).click();
  await expect(search).toHaveValue('');

  await shrink.visit(`/${menu.code}`);
  await expect.poll(async () => (await open(page), rows.last().innerText())).toContain('1 click');
  await page.getByLabel('Sort by').focus();
  await page.getByLabel('Sort by').selectOption('clicks');
  await expect(rows.first()).toContainText('Menu');
  await expect(page.getByLabel('Sort by')).toBeFocused();
  await rows.first().getByRole('link', { name: 'print' }).click();
  await expect(rows).toHaveCount(2);
  await page.getByRole('main').getByRole('link', { name: 'Statistics' }).click();
  await expect(page).toHaveURL(/\/-\/stats\?workspace=\w+&tag=print/);
});

test('the keyboard makes a link once, edits it, and selects a range', async ({ page, shrink }) => {
  const { rows } = await openCafe(page, shrink);
  await page.keyboard.press('c');
  await expect(page.getByLabel('Destination')).toBeFocused();
  await page.keyboard.type('cafe.example/cocoa');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await expect(page.locator('#created').getByRole('button', { name: 'Copy' })).toBeFocused();
  await expect(rows).toHaveCount(4);

  const edit = rows.first().getByRole('button', { name: 'Edit' });
  await edit.press('Enter');
  await expect(page.getByLabel('Destination')).toBeFocused();
  await page.getByLabel('Title').fill('Cocoa');
  await page.keyboard.press('Enter');
  await expect(rows.first()).toContainText('Cocoa');
  await expect(edit).toBeFocused();

  await rows.first().getByRole('checkbox').click();
  await rows
    .nth(2)
    .getByRole('checkbox')
    .click({ modifiers: ['Shift'] });
  await expect(page.getByText('3 selected')).toBeVisible();
  await button(page, 'Disable').press('Enter');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('alertdialog')).toBeHidden();
  await expect(button(page, 'Disable')).toBeFocused();
  await page.getByLabel('Select all on this page').check();
  await button(page, 'Disable').click();
  await button(page, 'Disable 4 links').click();
  await expect(toastOf(page)).toContainText('4 links are disabled.');
  await page.getByLabel('Filter by state').selectOption('Active');
  await expect(page.getByText('No link matches')).toBeVisible();
});

test('a second press of Edit hides no conflict, and Back withdraws a question', async ({ page, shrink }) => {
  const { team, menu, rows } = await openCafe(page, shrink);
  const edit = rows.last().getByRole('button', { name: 'Edit', exact: true });
  await edit.click();
  await page.getByLabel('Title').fill('Mine');
  await team.call('PATCH', `links/${menu.code}`, { title: 'Theirs' });
  await Promise.all([page.waitForResponse(/\?\/open/), edit.click()]);
  await button(page, 'Save').click();
  await expect(page.getByRole('region', { name: 'Another edit' })).toContainText('Theirs');
  await page.getByRole('link', { name: 'Discard my edits' }).click();

  await page.getByLabel('Filter by tag').selectOption('print');
  await button(page, 'Remove tag').click();
  await expect(page.getByRole('alertdialog')).toBeVisible();
  await page.goBack();
  await expect(rows).toHaveCount(3);
  await expect(page.getByRole('alertdialog')).toBeHidden();
});

test('a row’s QR code counts its scans, as the manage page’s does', async ({ page, shrink }) => {
  const { jobs, rows } = await openCafe(page, shrink);
  await rows.first().getByRole('button', { name: 'More' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    rows.first().getByRole('link', { name: 'Download QR code' }).click(),
  ]);
  const counting = await page.request.get(`/api/v1/qr/${jobs.code}.png?scans=true`);
  expect(readFileSync(await download.path()).equals(await counting.body())).toBe(true);
});

test('an untrusted workspace is told its own limit on a file', async ({ page, shrink }) => {
  const { body } = await shrink.api('POST', '/api/v1/workspaces', { body: { name: 'Mine' } });
  await signIn(page, shrink, body.data.key);
  await open(page, '/-/links/import');
  await expect(page.getByText('up to 1 MB')).toBeVisible();
});

test('a tab stays in its workspace when another opens a second, and imports and exports there', async ({
  page,
  shrink,
}) => {
  const { team, rows } = await openCafe(page, shrink);
  const other = await workspaceOn(shrink, { name: 'Other' });
  await other.shorten({ title: 'Theirs' });
  await signIn(page, shrink, other.keys.owner);

  await page.keyboard.press('c');
  await page.getByLabel('Destination').fill('cafe.example/wine');
  await page.keyboard.press('Enter');
  await expect(rows).toHaveText([/wine/, /Jobs/, /Hours/, /Menu/]);
  await page.reload({ waitUntil: 'networkidle' });
  await expect(rows).toHaveCount(4);

  await button(page, 'Import and export').click();
  await page.getByRole('link', { name: 'Import links' }).click();
  const file = { name: 'links.txt', mimeType: 'text/plain', buffer: Buffer.from('https://cafe.example/old') };
  await page.getByLabel(/^Choose a file/).setInputFiles(file);
  await button(page, 'Import 1 link').click();
  await page.getByRole('link', { name: 'See the links' }).click();
  await expect(rows).toHaveCount(5);
  await button(page, 'Import and export').click();
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Export as CSV' }).click();
  expect(readFileSync(await (await download).path(), 'utf8').match(/cafe\.example/g)).toHaveLength(5);
  await page.reload({ waitUntil: 'networkidle' });
  await button(page, 'Import and export').click();
  const forNginx = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Export for nginx' }).click();
  expect(readFileSync(await (await forNginx).path(), 'utf8')).toMatch(/^# 5 links of /);
  expect((await team.call('GET', 'links')).body.data.total).toBe(5);
  expect((await other.call('GET', 'links')).body.data.total).toBe(1);
});

test('a role is shown only what it may do, and a revoked key is sent to sign in', async ({
  page,
  context,
  shrink,
}) => {
  const team = await workspaceOn(shrink);
  await team.shorten({ tags: ['print'] });
  await signIn(page, shrink, team.keys.creator);
  await open(page);
  await expect(page.getByRole('searchbox')).toBeHidden();
  await page.getByLabel('Destination').fill('cafe.example/shot');
  await page.keyboard.press('Enter');
  await expect(page.locator('#created')).toBeVisible();
  await expect(page.getByLabel('Destination')).toHaveValue('');

  await context.clearCookies();
  await signIn(page, shrink, team.keys.viewer);
  await open(page, '/-/links?tag=print');
  await expect(rowsOf(page)).toHaveCount(1);
  await expect(page.locator('main')).not.toContainText(
    /New link|Rename|Delete|Disable(?!d)|Import|All settings/,
  );
  await expect(page.getByRole('checkbox').or(button(page, 'Edit'))).toHaveCount(0);

  await shrink.api('DELETE', `${team.path}/keys/${team.keyIds.viewer}`, { token: team.firstKey });
  await page.getByRole('searchbox').fill('shot');
  await expect(page).toHaveURL(/\/-\/sign-in\?next=/);
});
