import { ADMIN_TOKEN } from '../../support/server';
import { expect, test } from '../fixtures';

test('a visitor reports a link, and the admin blocks its domain, lifts that, and bans it', async ({
  page,
  shrink,
}) => {
  const { code } = await shrink.shorten({
    url: 'https://www.bank-login.example/verify',
    password: 'open sesame',
  });
  const visit = async () => (await shrink.visit(`/${code}`)).status;
  await page.goto(`/preview/${code}`);
  await page.getByRole('link', { name: 'Report this link' }).click();
  await page.getByLabel('Phishing or fraud').check();
  await page.getByLabel('Note').fill('<b>Not my bank</b>');
  await page.getByRole('button', { name: 'Send report' }).click();
  await expect(page.getByRole('heading', { name: 'Thank you' })).toBeVisible();

  await page.goto('/-/admin/reports');
  await page.locator('input[name=token]').fill(ADMIN_TOKEN);
  await page.keyboard.press('Enter');
  const card = page.getByRole('article', { name: code });
  await expect(card).toContainText('<b>Not my bank</b>');
  await card.getByText('Block the domain…').click();
  await card.getByRole('button', { name: 'Block domain' }).click();
  await expect(page.getByText('bank-login.example is blocked')).toBeVisible();
  expect(await visit()).toBe(410);

  await page.getByRole('link', { name: 'Blocks' }).click();
  await page.getByRole('button', { name: 'Lift the block of bank-login.example' }).click();
  await expect(page.getByText('No domain is blocked')).toBeVisible();
  expect(await visit()).toBe(302);

  await page.getByRole('link', { name: 'Reports' }).click();
  await card.getByRole('button', { name: 'Ban link' }).click();
  await expect(page.getByText('No reports are waiting')).toBeVisible();
  expect(await visit()).toBe(410);
});
