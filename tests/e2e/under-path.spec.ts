// What the main jobs leave out of a site that is served under a path. The fixtures fail a request outside it.
import { ADMIN_TOKEN } from '../support/server';
import { expect, test } from './fixtures';
import { homePage } from './home-page';

test('the pages follow each other without a reload, with their fonts and images', async ({
  page,
  baseURL,
}) => {
  await page.goto(baseURL!, { waitUntil: 'networkidle' });
  await expect(page).toHaveURL(`${baseURL}/`);
  let loads = 0;
  page.on('load', () => loads++);
  const pages = {
    Trending: '/-/trending',
    Admin: '/-/admin',
    'About and privacy': '/-/about',
    'New link': '/',
  };
  for (const [name, path] of Object.entries(pages)) {
    await page.getByRole('link', { name, exact: true }).click();
    await expect(page).toHaveURL(baseURL + path);
  }
  await homePage(page).shorten('example.com/drawn');
  await expect(page.getByRole('img', { name: /QR/ })).not.toHaveJSProperty('naturalWidth', 0);
  expect(await page.evaluate(() => [...document.fonts].map(({ status }) => status))).toContain('loaded');
  expect(loads).toBe(0);
});

test.describe(() => {
  test.use({ javaScriptEnabled: false });

  test('the language switch returns to the page', async ({ page, baseURL, context }) => {
    await page.goto(`${baseURL}/no/such/link`);
    await page.getByRole('button', { name: 'English' }).click();
    await page.getByRole('button', { name: 'Deutsch' }).click();
    await expect(page.getByRole('heading')).toHaveText('Hier gibt es keinen Link');
    await expect(page).toHaveURL(`${baseURL}/no/such/link`);
    expect(await context.cookies()).toMatchObject([{ path: '/go' }]);
  });

  test('the forms and the notices work without JavaScript', async ({ page, baseURL, context }) => {
    await page.goto(`${baseURL}/no/such/link`);
    await page.getByRole('link', { name: 'Go to the home page' }).click();
    expect(await homePage(page).shorten('example.com/plain')).toContain(`${baseURL}/`);
    await page.goto(`${baseURL}/-/admin/blocks`);
    await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
    await page.getByRole('button', { name: 'Sign in' }).click();
    await expect(page).toHaveURL(`${baseURL}/-/admin/blocks`);
    expect(await context.cookies()).toMatchObject([{ path: '/go' }]);
    await page.getByRole('button', { name: 'Sign out' }).click();
    await expect(page.getByLabel('Admin token')).toBeVisible();
    expect(await context.cookies()).toEqual([]);
  });
});

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('the installed app opens offline', async ({ page, baseURL, context }) => {
    await page.goto(`${baseURL}/`);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const manifest = await (await page.request.get(`${baseURL}/manifest.webmanifest`)).json();
    await context.route('**/*', (route) => route.abort());
    await context.setOffline(true);
    await page.goto(new URL(manifest.start_url, baseURL).href);
    await page.locator('#svelte-announcer').waitFor({ state: 'attached' });
    await expect(homePage(page).url).toBeVisible();
  });
});

test('saved links become a workspace, and its invitation and pages stay under the path', async ({
  page,
  context,
  baseURL,
}) => {
  await page.goto(`${baseURL}/`, { waitUntil: 'networkidle' });
  await homePage(page).shorten('example.com/kept');
  await page.getByRole('link', { name: 'Saved links', exact: true }).click();
  await page.getByRole('button', { name: 'Keep these links' }).click();
  await expect(page.getByText('Moved 1 of 1 link')).toBeVisible();
  const invitation = await page.getByText(/\/go\/-\/sign-in#shk_/).innerText();
  await context.clearCookies();
  await page.goto(invitation);
  await expect(page).toHaveURL(`${baseURL}/-/links`);
  await page.goto(`${baseURL}/`);
  await page.getByRole('link', { name: 'Settings' }).click();
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText('The settings are saved.')).toBeVisible();
});
