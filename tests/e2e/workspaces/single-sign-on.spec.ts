import type { Page } from '@playwright/test';
import { workspaceOn } from '../../support/clients/workspaces';
import { CLIENT, startOidcProvider, type OidcProvider } from '../../support/oidc-provider';
import { ADMIN_TOKEN, startShrink } from '../../support/server';
import { test as base, expect } from '../fixtures';
import { homePage } from '../home-page';

const HOUR_MS = 3_600_000;

const test = base.extend<object, { provider: OidcProvider }>({
  provider: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const provider = await startOidcProvider();
      await use(provider);
      await provider.stop();
    },
    { scope: 'worker' },
  ],
  shrink: [
    async ({ provider }, use) => {
      const settings = {
        ...CLIENT,
        OIDC_ISSUER: provider.issuer,
        OIDC_ADMIN_GROUP: 'ops',
        CREATE_ACCESS: 'members',
      };
      const shrink = await startShrink(settings);
      expect(provider.state.requests).toBe(0);
      provider.serve(`${shrink.origin}/-/sign-in/callback`);
      await use(shrink);
      await shrink.stop();
    },
    { scope: 'worker' },
  ],
});

test.afterEach(async ({ shrink, provider }) => {
  provider.state.isDown = false;
  await shrink.clock.reset();
});

const begin = (page: Page) => page.getByRole('link', { name: 'Continue with single sign-on' }).click();
const held = (page: Page) => page.getByRole('list', { name: 'Your workspaces' });

async function logIn(page: Page, login: string): Promise<void> {
  await page.getByLabel('Login').fill(login);
  await page.keyboard.press('Enter');
  await page.waitForURL(/^http:\/\/127/);
}

async function signIn(page: Page, login: string): Promise<void> {
  await page.goto('/-/sign-in?next=/-/sign-in');
  await begin(page);
  await logIn(page, login);
}

test('a first sign-in makes a workspace, and what was shared is still there', async ({
  page,
  provider,
  shrink,
}) => {
  provider.people.ada = { name: 'Ada <b>L', email: 'ada@example.com', email_verified: true };
  await page.goto('/?url=https://example.com/shared');
  await page.locator('main').getByRole('link', { name: 'Sign in' }).click();
  const asked = page.waitForRequest(/\/auth\?/);
  const answered = page.waitForRequest(/\/callback\?/);
  await begin(page);
  expect(Object.fromEntries(new URL((await asked).url()).searchParams)).toMatchObject({
    code_challenge_method: 'S256',
    state: expect.any(String),
    nonce: expect.any(String),
  });
  await logIn(page, 'ada');
  await expect(page.getByText('It goes into the workspace “Ada <b>L”.')).toBeVisible();
  await expect(homePage(page).url).toHaveValue('https://example.com/shared');
  await homePage(page).submit.click();
  await expect(page.getByText('no token to keep')).toBeVisible();
  await page.getByRole('link', { name: 'Activity' }).click();
  await expect(page.getByRole('listitem').first()).toContainText('Ada <b>L created /');

  await page.goto('/-/sign-in');
  await page.getByRole('button', { name: 'Sign out' }).click();
  // The answer is of no use a second time, nor in another browser.
  await page.goto((await answered).url());
  await expect(page.getByRole('alert')).toContainText('began in another browser');
  // The provider still knows her.
  await begin(page);
  await expect(page).toHaveURL('/-/links');
  const all = (await shrink.api('GET', '/api/v1/workspaces', { token: ADMIN_TOKEN })).body.data;
  expect(all.filter(({ name }: { name: string }) => name === 'Ada <b>L')).toMatchObject([
    { links: 1, trusted: true },
  ]);
});

test('roles come by group and verified address, and stop when Shrink takes them away', async ({
  page,
  browser,
  provider,
  shrink,
}) => {
  provider.people.bo = { name: 'Bo', email: 'Bo@Example.com', email_verified: true, groups: ['press'] };
  const team = await workspaceOn(shrink, { name: 'Team' });
  const owner = await (await browser.newContext()).newPage();
  await owner.goto(`${shrink.origin}/-/sign-in?next=/-/workspace#${team.firstKey}`);
  for (const [kind, member, role] of [
    ['Group', 'press', 'Viewer'],
    ['E-mail address', 'BO@example.com', 'Editor'],
  ] as const) {
    await owner.getByLabel('Add by').selectOption(kind);
    await owner.getByLabel('Address or group').fill(member);
    await owner.getByLabel('Member’s role').selectOption(role);
    await owner.getByRole('button', { name: 'Add member' }).click();
    await expect(owner.getByText(`${member} has the role`)).toBeVisible();
  }
  async function remove(member: string): Promise<void> {
    await owner.getByLabel(`Remove ${member}`).click();
    await owner.getByRole('button', { name: 'Yes, remove' }).click();
    await expect(owner.getByText(`${member} is no longer a member`)).toBeVisible();
  }

  await signIn(page, 'bo');
  await page.goto('/-/links');
  await expect(page).toHaveTitle(/^Links · Team/);
  await expect(page.getByRole('banner').getByRole('navigation')).toHaveCount(1);
  await page.goto(`/-/links/trash?workspace=${team.id}`);
  await expect(page.getByRole('banner').locator('[aria-current]')).toHaveText('Links');
  await page.goto('/-/sign-in');
  await expect(held(page).getByRole('listitem').filter({ hasText: 'Team' })).toContainText('editor');
  await page.getByRole('button', { name: 'Switch to Team' }).click();
  const home = homePage(page);
  await home.open();
  await remove('bo@example.com');
  await home.url.fill('example.com/late');
  await home.submit.click();
  await expect(page.getByText('Nothing was created')).toBeVisible();
  await page.reload();
  await expect(page.getByText('You are a viewer of “Team”.')).toBeVisible();
  await remove('press');
  await page.goto(`/-/workspace/activity?workspace=${team.id}`);
  await expect(held(page)).not.toContainText('Team');
  await owner.context().close();
});

test('an unverified address gives no role', async ({ page, provider, shrink }) => {
  provider.people.eve = { name: 'Eve', email: 'boss@example.com', email_verified: false };
  const board = await workspaceOn(shrink, { name: 'Board' });
  const members = [{ email: 'boss@example.com', role: 'owner' }];
  await shrink.api('PATCH', board.path, { token: board.firstKey, body: { members } });
  await signIn(page, 'eve');
  await expect(page.getByText('has not verified your address')).toBeVisible();
  await expect(held(page)).not.toContainText('Board');
  await page.goto('/-/admin');
  await expect(page.getByText('Sign in as admin')).toBeVisible();
});

test('the admins’ group opens the admin pages, until sign-out or for 12 hours', async ({
  page,
  provider,
  shrink,
}) => {
  provider.people.root = { name: 'Root', groups: [...Array.from({ length: 250 }, (_, n) => `g${n}`), 'ops'] };
  await page.goto('/-/admin/workspaces');
  await begin(page);
  await logIn(page, 'root');
  await expect(page.getByRole('heading', { name: 'Workspaces', exact: true })).toBeVisible();
  await page.getByRole('button', { name: 'Sign out' }).click();
  await begin(page);
  await expect(page.getByText('Signed in as admin')).toBeVisible();
  await shrink.clock.advance(12 * HOUR_MS);
  await page.reload();
  await expect(page.getByText('Sign in as admin')).toBeVisible();
});

test('an expired token, a late return and a refusal sign nobody in', async ({
  page,
  context,
  provider,
  shrink,
}) => {
  provider.people.cy = { name: 'Cy' };
  await signIn(page, 'nobody');
  await expect(page.getByRole('alert')).toContainText('did not let you in');

  await begin(page);
  await page.getByLabel('Login').waitFor();
  await shrink.clock.advance(2 * HOUR_MS);
  await logIn(page, 'cy');
  await expect(page.getByRole('alert')).toContainText('took too long');

  // By Shrink's clock, the provider's tokens now end before they are issued.
  await begin(page);
  await expect(page.getByRole('alert')).toContainText('could not be accepted');
  await expect.poll(shrink.output).toContain('expiration is past');
  expect((await context.cookies()).map(({ name }) => name)).not.toContain('shrink_person');
});

test('a provider that is down stops new sign-ins and nothing else', async ({
  page,
  context,
  provider,
  shrink,
}) => {
  provider.people.di = { name: 'Di' };
  const earlier = await context.newPage();
  await earlier.goto('/-/sign-in');
  await begin(earlier);
  await logIn(earlier, 'di');
  await earlier.close();
  const requests = provider.state.requests;
  provider.state.isDown = true;

  const home = homePage(page);
  await home.open();
  const link = new URL(await home.shorten('example.com/still'));
  expect((await shrink.visit(link.pathname)).status).toBe(302);
  expect(provider.state.requests).toBe(requests);

  await context.clearCookies();
  await page.goto('/-/sign-in');
  await begin(page);
  await expect(page.getByRole('alert')).toContainText('did not answer');
  await page.getByLabel('Key').fill((await workspaceOn(shrink)).keys.creator);
  await page.keyboard.press('Enter');
  await expect(page.getByText('It goes into the workspace “Cafe”.')).toBeVisible();
});
