import { readFileSync } from 'node:fs';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN } from '../../support/server';
import { expect, test } from '../fixtures';

test.use({ javaScriptEnabled: false });

test('a new key comes with a ShareX file whose request works', async ({ page, shrink }) => {
  const team = await workspaceOn(shrink);
  await page.request.post('/-/sign-in?/key', { form: { key: team.keys.owner }, maxRedirects: 0 });
  await page.goto('/-/workspace');
  await expect(page.getByText('Keep an old key')).toHaveCount(0);
  await page.getByLabel('New key’s name').fill('Screenshots');
  await page.getByRole('button', { name: 'Create key' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'ShareX file' }).click(),
  ]);
  expect(download.suggestedFilename()).toMatch(/\.sxcu$/);
  const file = JSON.parse(readFileSync(await download.path(), 'utf8'));
  expect(file.RequestURL).toBe(`${shrink.origin}/api/v1/shorten`);
  const body = file.Data.replace('{input}', 'https://example.com/shot.png');
  const answer = await (
    await fetch(file.RequestURL, { method: file.RequestMethod, headers: file.Headers, body })
  ).json();
  expect([file.URL, answer.data.workspace]).toEqual(['{json:data.shortUrl}', team.id]);
});

test('the admin keeps an old key', async ({ page, shrink }) => {
  const team = await workspaceOn(shrink);
  await page.goto('/-/admin');
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Workspaces' }).first().waitFor();
  await page.goto(`/-/workspace?workspace=${team.id}`);
  await page.getByLabel('New key’s name').fill('YOURLS');
  await page.getByText('Keep an old key').click();
  await page.getByLabel('Timed signatures').check();
  await page.getByLabel('Old key').fill('short');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Old key')).toHaveAccessibleDescription(/10 to 256/);
  await page.getByLabel('Old key').fill(` old-${team.id} `);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('listitem').filter({ hasText: 'YOURLS' })).toContainText(
    /Old key\s*Timed signatures/,
  );
  expect((await shrink.api('GET', '/api/v1/links', { token: `old-${team.id}` })).status).toBe(200);
});
