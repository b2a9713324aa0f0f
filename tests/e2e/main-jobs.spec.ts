// What most people come for, on a phone, by someone who does not wait for the scripts. Every address starts
// from `baseURL` or from the server's answer, so the jobs do not depend on where the site is mounted.
import type { Page } from '@playwright/test';
import { startDestination } from '../support/destination';
import { ADMIN_TOKEN } from '../support/server';
import { expect, test } from './fixtures';
import { homePage } from './home-page';

test.use({ viewport: { width: 360, height: 740 }, timezoneId: 'Europe/Berlin' });

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const open = (page: Page, url: string) => page.goto(url, { waitUntil: 'commit' });
/** SvelteKit adds its announcer once the page is interactive. */
const scriptsRun = (page: Page) => page.locator('#svelte-announcer').waitFor({ state: 'attached' });

/** No script arrives from now on, until the returned function is called. */
async function holdScripts(page: Page): Promise<() => void> {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/*.js', (route) => released.then(() => route.continue()));
  return release;
}

test('making a link: what was opened and typed outlives the scripts’ arrival', async ({
  page,
  baseURL,
  shrink,
}) => {
  const home = homePage(page);
  const release = await holdScripts(page);
  await open(page, `${baseURL}/`);
  await home.url.fill('example.com/early');
  await home.options.click();
  await home.lifetime('7 days').check();
  await home.group('Redirect').click();
  await page.getByLabel('Redirect status').selectOption('307');
  await page.getByLabel('Forward the query').check();
  await home.alias.fill('ear');
  release();
  await scriptsRun(page);
  await page.keyboard.type('ly');
  await expect(home.alias).toBeVisible();
  await page.keyboard.press('Enter');

  await expect(home.shortLink).toHaveAttribute('href', `${baseURL}/early`);
  expect((await shrink.api('GET', '/api/v1/links/early', { token: ADMIN_TOKEN })).body.data).toMatchObject({
    originalUrl: 'https://example.com/early',
    expiresAt: expect.any(String),
    redirectStatus: 307,
    forwardQuery: true,
  });
});

test('the result shows the link before its own script is there, and the browser saves it', async ({
  page,
  baseURL,
}) => {
  const home = homePage(page);
  await open(page, `${baseURL}/`);
  await scriptsRun(page);
  const release = await holdScripts(page);
  await home.url.fill('example.com/patient');
  await home.submit.click();
  await expect(page.getByRole('heading', { name: 'Your link is ready' })).toBeVisible();
  expect(await home.result.innerText()).toMatch(/example.com\/patient.*\/-\/manage\/\w+#\w{48}/s);
  release();
  await expect(home.copy).toBeVisible();

  await page.getByRole('link', { name: 'Saved links', exact: true }).click();
  await expect(page.getByRole('list', { name: 'Saved links' })).toContainText('example.com/patient');
});

test('a visitor passes a password, and the owner sees the click', async ({
  page,
  baseURL,
  shrink,
  destination,
}) => {
  const url = `${destination.origin}/behind`;
  const { code, shortUrl, statsToken } = await shrink.shorten({
    url,
    password: 'sesame',
    private_stats: true,
  });
  await open(page, shortUrl);
  await page.getByLabel('Password').fill('sesame');
  await press(page, 'Proceed');
  await expect(page).toHaveURL(url);

  await open(page, `${baseURL}/-/stats/${code}#${statsToken}`);
  await expect(page.locator('dt:text-is("Clicks") + dd')).toHaveText('1');
});

test('a second tap on Proceed, before the first has led anywhere, still opens a one-time link', async ({
  page,
  shrink,
}) => {
  // The first arrival is never answered, so the preview stays under the visitor's thumb.
  const site = await startDestination((_request, response) => {
    if (site.requests.length > 1) response.setHeader('content-type', 'text/plain').end('Arrived');
  });
  try {
    const url = `${site.origin}/once`;
    const { code, shortUrl } = await shrink.shorten({ url, max_clicks: 1 });
    await page.goto(shortUrl);
    const box = (await page.getByRole('button', { name: 'Proceed' }).boundingBox())!;
    const tap = () => page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
    await tap();
    await expect.poll(() => site.requests).toEqual(['/once']);
    await tap();

    await expect(page.getByText('Arrived')).toBeVisible();
    expect(page.url()).toBe(url);
    expect(await shrink.clicks(code)).toBe(1);
    expect((await page.goto(shortUrl))!.status()).toBe(410);
  } finally {
    await site.stop();
  }
});

test('an owner opens the manage link and changes the destination', async ({ page, shrink }) => {
  const { code, manageUrl } = await shrink.shorten();
  await open(page, manageUrl);
  await page.getByLabel('Destination', { exact: true }).fill('example.com/moved');
  await press(page, 'Save changes');
  await expect(page.getByText('Your changes are saved.')).toBeVisible();
  expect((await shrink.visit(`/${code}`)).headers.location).toBe('https://example.com/moved');
});

test('the admin signs in, finds a link, bans it, and edits it before the scripts arrive', async ({
  page,
  baseURL,
  shrink,
}) => {
  const expiresAt = '2099-01-01T12:00:30.000Z';
  const { code, shortUrl, manageUrl, manageToken } = await shrink.shorten({ expires_at: expiresAt });
  await open(page, `${baseURL}/-/admin/links`);
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await press(page, 'Sign in');
  await page.getByRole('searchbox').waitFor();
  await scriptsRun(page);
  await page.getByRole('searchbox').fill(manageUrl);
  await expect(page.getByText('1 match', { exact: true })).toBeVisible();
  expect(page.url()).not.toContain(manageToken);
  await press(page, 'More');
  await press(page, 'Ban');
  await expect(page.getByText('banned', { exact: true })).toBeVisible();
  expect((await page.request.get(shortUrl, { maxRedirects: 0 })).status()).toBe(410);

  const release = await holdScripts(page);
  await open(page, `${baseURL}/-/manage/${code}`);
  await page.getByLabel('Destination', { exact: true }).fill('example.com/harmless');
  release();
  await expect(page.getByLabel('Date and time')).toHaveValue('2099-01-01T13:00');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Your changes are saved.')).toBeVisible();
  const { data } = (await shrink.api('GET', `/api/v1/links/${code}`, { token: manageToken })).body;
  expect(data).toMatchObject({ originalUrl: 'https://example.com/harmless', expiresAt });
});
