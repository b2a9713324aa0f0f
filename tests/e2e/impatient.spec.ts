// What a reload, a second press or another action must not cost.
import { workspaceOn } from '../support/clients/workspaces';
import { expect, test } from './fixtures';
import { toastOf } from './toast';

test('a one-time link still opens after a reload that came before the answer', async ({
  page,
  shrink,
  destination,
}) => {
  const { code } = await shrink.shorten({ url: `${destination.origin}/secret`, max_clicks: 1 });
  await page.goto(`/${code}`);
  // The server gets the form, and the browser never gets the answer.
  const form_key = await page.locator('[name=form_key]').inputValue();
  const body = new URLSearchParams({ form_key });
  const sent = await fetch(page.url(), {
    method: 'POST',
    body,
    headers: { origin: shrink.origin, accept: 'text/html' },
    redirect: 'manual',
  });
  expect(sent.status).toBe(303);

  await page.reload();
  await page.getByRole('button', { name: 'Proceed' }).click();
  await expect(page).toHaveURL(`${destination.origin}/secret`);
  expect((await page.goto(`/${code}`))?.status()).toBe(410);
});

test('a new link stays through a switch of language, and is marked once it is disabled', async ({
  page,
  shrink,
}) => {
  await page.goto('/', { waitUntil: 'networkidle' });
  await page.locator('[name=url]').fill('example.com/kept');
  await page.keyboard.press('Enter');
  const link = page.locator('main').getByRole('link', { name: /^127\.0\.0\.1/ });
  const shortUrl = await link.getAttribute('href');
  await page.locator('.language-switch').click();
  await page.getByRole('button', { name: 'Deutsch' }).click();
  await expect(page.locator('html')).toHaveAttribute('lang', 'de');
  await expect(link).toHaveAttribute('href', shortUrl!);

  const token = (await page.locator('a[href*="/-/manage/"]').first().getAttribute('href'))!.split('#')[1];
  await shrink.api('PATCH', `/api/v1/links/${shortUrl!.split('/').at(-1)}`, {
    token,
    body: { enabled: false },
  });
  await page.goto('/-/saved');
  await expect(page.getByRole('listitem').filter({ hasText: 'example.com/kept' })).toContainText('disabled');
});

test('a history says that only the rules changed', async ({ page, shrink }) => {
  const { code, manageToken: token } = await shrink.shorten({ url: 'https://example.com/same' });
  const rules = [{ when: { device: ['ios'] }, url: 'https://example.com/ios' }];
  expect((await shrink.api('PATCH', `/api/v1/links/${code}`, { token, body: { rules } })).status).toBe(200);
  await page.goto(`/${code}+`);
  const history = page.getByRole('region', { name: 'History' });
  await expect(history).toContainText(/The same destination, but other rules\s*With no rules/);
  await expect(history).not.toContainText('example.com/same');
});

test('typed text and a new key outlast other actions, and a revoked key is named', async ({
  page,
  shrink,
}) => {
  const team = await workspaceOn(shrink);
  for (const title of ['Menu', 'Hours']) await team.shorten({ title, tags: ['a, b'] });
  const signIn = { form: { key: team.keys.owner }, headers: { origin: shrink.origin }, maxRedirects: 0 };
  await page.request.post('/-/sign-in?/key', signIn);
  const button = (name: string) => page.getByRole('button', { name, exact: true });

  await page.goto('/-/links', { waitUntil: 'networkidle' });
  await button('Edit').first().click();
  await expect(page.getByLabel('Tags', { exact: true })).toHaveValue('"a, b"');
  await page.getByLabel('Title').fill('Opening hours');
  await page.getByRole('searchbox').fill('Menu');
  await expect(page.getByLabel('Title')).toBeHidden();
  await page.getByRole('searchbox').fill('');
  await expect(page.getByLabel('Title')).toHaveValue('Opening hours');
  const asked = page.waitForEvent('dialog').then((dialog) => dialog.dismiss());
  await button('Edit').last().click();
  await asked;
  await expect(page.getByLabel('Title')).toHaveValue('Opening hours');

  await page.goto('/-/workspace', { waitUntil: 'networkidle' });
  await page.getByLabel('New key’s name').fill('Ada');
  await button('Create key').click();
  const issued = page.getByRole('region', { name: /Save this key/ });
  await expect(issued).toBeVisible();
  await button('Save').click();
  await expect(toastOf(page)).toContainText(/saved/i);
  await expect(issued).toBeVisible();

  await shrink.api('DELETE', `${team.path}/keys/${team.keyIds.owner}`, { token: team.firstKey });
  await button('Save').click();
  await expect(toastOf(page)).toContainText('Your key was revoked');
  await page.reload();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Sign in to a workspace');
  await expect(page.getByText('Your key was revoked')).toBeVisible();
});
