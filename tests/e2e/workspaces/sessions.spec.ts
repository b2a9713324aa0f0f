import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { pixelsOf, scan } from '../../support/clients/qr';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink } from '../../support/server';
import { expect, test } from '../fixtures';
import { homePage } from '../home-page';

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const tabs = (page: Page) => page.getByRole('navigation', { name: 'Workspace' }).getByRole('link');
const shownKey = (page: Page) => page.getByText(/^shk_\w+$/).innerText();
const savedCount = (page: Page) =>
  page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith('shrink:saved')).length);

async function join(page: Page, key: string, origin = ''): Promise<void> {
  await page.goto(`${origin}/-/sign-in`, { waitUntil: 'networkidle' });
  await page.getByLabel('Key').fill(key);
  await page.keyboard.press('Enter');
  await page.waitForURL((url) => url.pathname !== '/-/sign-in');
}

async function save(page: Page, links: { code: string }[], origin = ''): Promise<void> {
  await page.goto(`${origin}/-/about`);
  await page.evaluate(
    (all) => all.forEach((link) => localStorage.setItem(`shrink:saved:1:${link.code}`, JSON.stringify(link))),
    links,
  );
  await page.goto(`${origin}/-/saved`, { waitUntil: 'networkidle' });
}

test('saved links become a workspace, whose invitation opens it on another device', async ({
  page,
  context,
  browser,
  shrink,
}) => {
  const links = [await shrink.shorten(), await shrink.shorten({ customAlias: 'kept/🎸' })];
  await save(page, [...links, { ...links[0], code: 'long-gone' }]);
  await expect(tabs(page)).toHaveCount(0);
  const otherTab = await context.newPage();
  await otherTab.goto('/-/saved', { waitUntil: 'networkidle' });
  await page.getByRole('button', { name: 'Keep these links' }).dblclick();
  await expect(page.getByText('Moved 2 of 3 links to “My links”. Left here: 1 link')).toBeVisible();
  await expect(tabs(page).first()).toHaveText('Links');
  expect(await savedCount(page)).toBe(1);
  await press(otherTab, 'Keep these links');
  await expect(otherTab.getByRole('alert')).toContainText('Reload the page');

  const key = await shownKey(page);
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Save as a file' }).click();
  expect(await readFile(await (await download).path(), 'utf8')).toContain(`Key: ${key}\n`);
  const invitation = scan(pixelsOf(await page.getByAltText('QR code of the invitation').screenshot(), 'png'));
  expect(invitation).toBe(`${shrink.origin}/-/sign-in#${key}`);
  expect((await shrink.api('GET', '/api/v1/workspaces', { token: key })).body.data).toMatchObject([
    { links: 2 },
  ]);
  expect(
    (await shrink.api('GET', `/api/v1/links/${links[0].code}`, { token: links[0].manageToken })).status,
  ).toBe(401);

  const phone = await (await browser.newContext()).newPage();
  await phone.goto(invitation!);
  await expect(phone).toHaveURL(`${shrink.origin}/-/links`);
  await phone.goBack();
  await expect(phone).toHaveURL(`${shrink.origin}/-/sign-in`);
  expect(await phone.evaluate(() => JSON.stringify([history.state, document.cookie]))).not.toContain('shk_');
  await phone.context().close();

  const home = homePage(page);
  await home.open();
  await home.shorten('example.com/new');
  await expect(page.getByText('It belongs to the workspace “My links”')).toBeVisible();
  await home.another.click();
  await home.url.fill('example.com/1\nexample.com/2');
  await home.submit.click();
  await expect(page.getByText('They belong to the workspace “My links”')).toBeVisible();
  expect(await page.getByRole('link', { name: 'Download CSV' }).getAttribute('href')).not.toMatch(/null|%23/);
  expect(await savedCount(page)).toBe(1);
});

test('a move that breaks off, or meets the rate limit, is continued', async ({ page }) => {
  const shrink = await startShrink({ RATE_LIMITS: '0.1' });
  try {
    const make = async () =>
      (await shrink.api('POST', '/api/v1/shorten', { token: ADMIN_TOKEN, body: { url: 'example.com' } })).body
        .data;
    await save(page, await Promise.all(Array.from({ length: 14 }, make)), shrink.origin);
    // The server takes the first, and its answer is lost.
    await page.route('**/adopt', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await press(page, 'Keep these links');
    await expect(page.getByRole('alert')).toContainText('did not answer');
    const key = await shownKey(page);
    expect(await savedCount(page)).toBe(14);
    await press(page, 'Continue');
    await expect(page.getByText('The rate limit holds the next up')).toBeVisible();

    const left = await savedCount(page);
    expect(left).toBeLessThan(14);

    // Trust gives the key limits of its own, which spares the test the wait.
    await shrink.api('PATCH', `/api/v1/workspaces/${key.split('_')[1]}`, {
      token: ADMIN_TOKEN,
      body: { trusted: true },
    });
    await page.reload();
    await press(page, 'Keep these links');
    await expect(page.getByText(`Moved ${left} of ${left} links`)).toBeVisible();
    expect((await shrink.api('GET', '/api/v1/workspaces', { token: key })).body.data).toMatchObject([
      { links: 14 },
    ]);
  } finally {
    await shrink.stop();
  }
});

test('an admin’s stale saved link does not take a stranger’s link along', async ({ page, shrink }) => {
  const strangers = await shrink.shorten();
  await page.request.post('/-/admin?/signIn', {
    form: { token: ADMIN_TOKEN },
    headers: { origin: shrink.origin },
  });
  await save(page, [{ ...strangers, manageToken: 'of-an-earlier-link' }]);
  await press(page, 'Keep these links');
  await expect(page.getByText('Moved 0 of 1 link to “My links”. Left here')).toBeVisible();
});

test('a form creates where it said, whatever another tab does, or nowhere', async ({
  page,
  context,
  shrink,
}) => {
  const [first, second] = [
    await workspaceOn(shrink, { name: 'First' }),
    await workspaceOn(shrink, { name: 'Second' }),
  ];
  const counts = () =>
    Promise.all(
      [first, second].map(
        async ({ path, firstKey }) => (await shrink.api('GET', path, { token: firstKey })).body.data.links,
      ),
    );
  await join(page, first.keys.creator);
  await expect(tabs(page)).toHaveText(['Switch']);
  const otherTab = await context.newPage();
  await join(otherTab, `${shrink.origin}/-/sign-in#${second.keys.editor}`);
  const home = homePage(page);
  await home.shorten('example.com/one');
  await expect(page.getByText('It belongs to the workspace “First”')).toBeVisible();
  await expect(page.getByRole('link', { name: 'Manage' })).toHaveCount(0);

  await home.open();
  await expect(page.getByText('It goes into the workspace “Second”.')).toBeVisible();
  await shrink.api('DELETE', `${second.path}/keys/${second.keyIds.editor}`, { token: second.firstKey });
  await home.url.fill('example.com/two');
  await home.submit.click();
  await expect(page.getByText('Nothing was created')).toBeVisible();
  expect(await counts()).toEqual([1, 0]);
});

test('a viewer opens a link’s pages without a token, and can change nothing', async ({ page, shrink }) => {
  const team = await workspaceOn(shrink);
  const { code } = await team.shorten({ title: 'Menu' });
  await page.goto(`/-/manage/${code}`);
  await page.getByRole('link', { name: 'Sign in to its workspace' }).click();
  await page.getByLabel('Key').fill(team.keys.viewer);
  await page.keyboard.press('Enter');
  await expect(page.getByText('As a viewer')).toBeVisible();
  await expect(page.getByText(/Save changes|Disable|Delete…/)).toHaveCount(0);
  await expect(tabs(page).filter({ hasText: 'Settings' })).toHaveCount(0);
  await press(page, 'Statistics');
  await expect(page.getByText('Live', { exact: true })).toBeVisible();

  await join(page, team.keys.editor);
  await page.goto(`/-/manage/${code}`, { waitUntil: 'networkidle' });
  await press(page, 'Disable');
  await expect(page.getByText('The link is disabled.')).toBeVisible();
  // A member's own token still opens a link that is nobody's workspace's.
  await page.goto((await shrink.shorten()).manageUrl);
  await expect(page.getByRole('button', { name: 'Save changes' })).toBeVisible();
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('an owner makes a workspace, manages its keys, and deletes it', async ({ page, shrink }) => {
      const statusOf = async (token: string) =>
        (await shrink.api('GET', '/api/v1/workspaces', { token })).status;
      await page.goto('/-/workspace', { waitUntil: 'networkidle' });
      await page.getByText('New workspace').click();
      await page.getByLabel('Name').fill('Bakery');
      await press(page, 'Create workspace');
      const firstKey = await shownKey(page);
      await page.getByRole('link', { name: 'Settings' }).click();
      await page.getByLabel('Time zone').fill('Mars/Olympus');
      await press(page, 'Save');
      await expect(page.getByLabel('Time zone')).toHaveAccessibleDescription(/IANA/);
      await page.getByLabel('Time zone').fill('Europe/Berlin');
      await press(page, 'Save');
      await expect(page.getByText('The settings are saved.')).toBeVisible();

      await page.getByLabel('New key’s name').fill('Till');
      await page.getByLabel('Expires').selectOption('In 7 days');
      await press(page, 'Create key');
      const key = await shownKey(page);
      await expect(page.getByRole('listitem').filter({ hasText: 'Till' })).toContainText(
        /Never used.*Valid until/s,
      );
      expect(await statusOf(key)).toBe(200);
      await page.getByLabel('Revoke Till').click();
      await press(page, 'Yes, revoke');
      await expect(page.getByText('The key “Till” is revoked.')).toBeVisible();
      expect(await statusOf(key)).toBe(401);
      await page.getByLabel('Revoke First key').click();
      await press(page, 'Yes, revoke');
      await expect(page.getByText('last owner’s key')).toBeVisible();

      await page.getByRole('link', { name: 'Activity' }).click();
      await expect(page.getByRole('listitem').first()).toContainText('First key revoked a key · Till');
      await page.getByRole('link', { name: 'Settings' }).click();
      await page.getByLabel('Delete the workspace').click();
      await press(page, 'Yes, delete');
      await expect(page.getByText('Sign in to a workspace').first()).toBeAttached();
      await expect(tabs(page)).toHaveCount(0);
      expect(await statusOf(firstKey)).toBe(401);
    });

    test('a browser switches between workspaces, leaves one and signs out', async ({
      page,
      context,
      shrink,
    }) => {
      for (const name of ['North', 'South'])
        await join(page, (await workspaceOn(shrink, { name })).keys.creator);
      await tabs(page).click();
      await press(page, 'Switch to North');
      await expect(page.getByText('It goes into the workspace “North”.')).toBeVisible();
      await tabs(page).click();
      await press(page, 'Switch to No workspace');
      await homePage(page).url.fill('example.com/mine');
      await homePage(page).submit.click();
      await expect(homePage(page).token).toBeVisible();

      await tabs(page).click();
      await page.getByLabel('Leave North').click();
      await press(page, 'Yes, leave');
      await expect(page.getByRole('listitem')).toHaveText([/South/, /No workspace/]);
      const cookies = await context.cookies();
      await page.getByLabel('Sign out of all').click();
      await press(page, 'Yes, sign out');
      await expect(tabs(page)).toHaveCount(0);
      await context.addCookies(cookies);
      await page.goto('/');
      await expect(tabs(page)).toHaveCount(0);
    });
  });
}

test('the admin finds a workspace, trusts it, lets its owner back in, and gives it a domain', async ({
  page,
  shrink,
}) => {
  const lost = await workspaceOn(shrink, { name: 'Café Lost', token: null });
  await page.request.post('/-/admin?/signIn', {
    form: { token: ADMIN_TOKEN },
    headers: { origin: shrink.origin },
  });
  await page.goto('/-/admin/workspaces?search=lost+cafe', { waitUntil: 'networkidle' });
  await press(page, 'Trust: Café Lost');
  await expect(page.getByText('“Café Lost” is trusted.')).toBeVisible();
  await press(page, 'New owner’s key: Café Lost');
  const token = await shownKey(page);
  expect((await shrink.api('GET', lost.path, { token })).body.data).toMatchObject({
    role: 'owner',
    trusted: true,
  });

  const admin = (method: string, path: string, body?: object) =>
    shrink.api(method, `/api/v1/${path}`, { token: ADMIN_TOKEN, body });
  const mayUse = async () =>
    JSON.stringify((await shrink.api('GET', '/api/v1/domains', { token })).body).includes('lost.example');
  await admin('POST', 'domains', { origin: 'lost.example' });
  await page.goto('/-/admin/domains?host=lost.example', { waitUntil: 'networkidle' });
  await page.getByLabel('Add a workspace').fill('café lost');
  await press(page, 'Save changes');
  await page.getByRole('checkbox', { name: 'Café Lost' }).uncheck();
  expect(await mayUse()).toBe(true);
  await press(page, 'Save changes');
  await expect.poll(mayUse).toBe(false);
  await admin('DELETE', 'domains/lost.example');

  await page.goto(`/-/admin/workspaces?search=${lost.id}`, { waitUntil: 'networkidle' });
  await page.getByLabel('Delete Café Lost').click();
  await press(page, 'Yes, delete');
  await expect(page.getByText('No workspace matches')).toBeVisible();
});
