import type { Page } from '@playwright/test';
import type { Shrink } from '../../support/server';
import { expect, test } from '../fixtures';
import { toastOf } from '../toast';

async function ownLink(shrink: Shrink, fields: object = {}) {
  const {
    code,
    manageToken: token,
    manageUrl,
  } = await shrink.shorten({ url: 'https://example.com/old', ...fields });
  const call = (method: string, body?: object) =>
    shrink.api(method, `/api/v1/links/${code}`, { token, body });
  return { code, token, manageUrl, call, read: async () => (await call('GET')).body.data };
}

function managePage(page: Page) {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  return {
    press,
    token: page.getByLabel('Manage token'),
    destination: page.getByLabel('Destination', { exact: true }),
    summary: page.getByRole('region', { name: 'This link' }),
    openDetails: (name: string) => page.locator('summary').getByText(name, { exact: true }).click(),
    async save(outcome = 'Your changes are saved.') {
      await press('Save changes');
      await expect(page.getByText(outcome)).toBeInViewport();
    },
  };
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled, timezoneId: 'Europe/Berlin' });

    test('an owner pastes the token, then edits, disables, enables, locks and deletes', async ({
      page,
      shrink,
    }) => {
      const link = await ownLink(shrink, { forward_query: true });
      const manage = managePage(page);
      const requested: string[] = [];
      page.on('request', (request) => requested.push(request.url()));
      await page.goto(`/-/manage/${link.code}`, { waitUntil: 'networkidle' });

      await manage.token.fill('0'.repeat(48));
      await manage.press('Open');
      await expect(manage.token).toHaveAccessibleDescription(/does not belong/);
      expect(await page.content()).not.toContain('example.com/old');
      await manage.token.fill(link.manageUrl);
      await manage.press('Open');
      await expect(manage.summary).toContainText('Active');

      await manage.destination.fill('hello');
      await manage.openDetails('Details');
      await page.getByLabel('Title').fill('Menu');
      await page.getByLabel('Private statistics').check();
      await manage.press('Save changes');
      await expect(manage.destination).toHaveAccessibleDescription(/not a web address/);
      await expect(manage.destination).toBeFocused();
      await manage.destination.fill('example.com/new');
      await manage.save();
      await expect(manage.destination).toHaveValue('https://example.com/new');
      await expect(page.getByRole('region', { name: 'History' })).toContainText('https://example.com/old');
      expect(await link.read()).toMatchObject({ title: 'Menu', privateStats: true });
      const statsToken = await page.getByText(/^[\da-f]{48}$/).innerText();
      expect((await shrink.api('GET', `/api/v1/stats/${link.code}`, { token: statsToken })).status).toBe(200);

      await manage.press('Disable');
      await expect(manage.summary).toContainText('Disabled');
      await expect(page.getByText(statsToken)).toHaveCount(0);
      expect((await shrink.visit(`/${link.code}`)).status).toBe(410);
      await manage.press('Enable');
      await expect(manage.summary).toContainText('Active');

      await manage.openDetails('Lock…');
      expect((await link.read()).locked).toBe(false);
      await manage.press('Yes, lock for good');
      await expect(manage.summary).toContainText('Locked');
      await expect(manage.destination).not.toBeEditable();
      await page.getByLabel('Title').fill('Locked menu');
      await manage.save();
      expect(await link.read()).toMatchObject({ locked: true, forwardQuery: true, title: 'Locked menu' });

      await manage.openDetails('Delete…');
      await manage.press('Yes, delete');
      await expect(page.getByRole('heading', { name: 'The link is deleted' })).toBeVisible();
      expect((await link.call('GET')).status).toBe(404);
      expect(requested.filter((url) => url.includes(link.token))).toEqual([]);
    });

    test('an edit of what was changed elsewhere is kept, and the owner chooses', async ({ page, shrink }) => {
      const link = await ownLink(shrink);
      const manage = managePage(page);
      const conflict = page.getByRole('region', { name: 'Another edit' });
      await page.goto(`/-/manage/${link.code}`, { waitUntil: 'networkidle' });
      await manage.token.fill(link.token);
      await manage.press('Open');

      for (const [theirs, mine, choice, kept] of [
        ['a', 'b', 'Save mine over it', 'b'],
        ['c', 'd', 'Discard my edits', 'c'],
      ] as const) {
        await manage.destination.fill(`example.com/${mine}`);
        await link.call('PATCH', { url: `example.com/${theirs}` });
        await manage.press('Save changes');
        await expect(conflict).toContainText(
          new RegExp(`changed the destination.*example.com/${theirs}`, 's'),
        );
        await expect(manage.destination).toHaveValue(`example.com/${mine}`);
        expect((await link.read()).originalUrl).toBe(`https://example.com/${theirs}`);
        await manage.press(choice);
        await expect(manage.destination).toHaveValue(`https://example.com/${kept}`);
        expect((await link.read()).originalUrl).toBe(`https://example.com/${kept}`);
      }

      await link.call('PATCH', { url: 'example.com/unseen' });
      await manage.openDetails('Lock…');
      await manage.press('Yes, lock for good');
      await expect(page.getByText('The link is not locked.')).toBeVisible();
      expect((await link.read()).locked).toBe(false);
    });

    test('saving changes what was touched and nothing else', async ({ page, shrink }) => {
      const link = await ownLink(shrink, {
        // The second 02:30 of that night in Berlin, with seconds that the control cannot show.
        expires_at: '2099-10-25T01:30:45.678Z',
        starts_at: '2098-07-01T10:00:30Z',
        password: 'sesame',
        max_clicks: 7,
        tags: ['a,b', 'c'],
        redirect_status: 308,
        force_preview: true,
      });
      const manage = managePage(page);
      const before = await link.read();
      await page.goto(`/-/manage/${link.code}`, { waitUntil: 'networkidle' });
      await manage.token.fill(link.token);
      await manage.press('Open');
      await expect(page.getByLabel('Starts')).toHaveValue(`2098-07-01T${javaScriptEnabled ? 12 : 10}:00`);
      await manage.save('There were no changes to save.');
      expect(await link.read()).toEqual(before);

      await link.call('PATCH', { title: 'From elsewhere' });
      await page.getByLabel('Click limit').fill('8');
      await manage.save();
      expect(await link.read()).toEqual({ ...before, maxClicks: 8, title: 'From elsewhere' });

      await page.getByRole('radio', { name: 'Never' }).check();
      await page.getByLabel('Starts').fill('');
      await page.getByLabel('Remove the password').check();
      await manage.press('Save changes');
      await expect(manage.summary).toContainText('Active');
      expect(await link.read()).toMatchObject({ expiresAt: null, startsAt: null, passwordProtected: false });
    });
  });
}

test('the manage link opens by itself, and so does a link that this browser has saved', async ({
  page,
  shrink,
  context,
}) => {
  const link = await ownLink(shrink, { customAlias: '관리' });
  const manage = managePage(page);
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto(link.manageUrl);
  await manage.press('Save in this browser');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  await page.goto('/');
  await page.goto(`/-/manage/${link.code}`);
  await manage.destination.fill('example.com/later');
  await context.setOffline(true);
  await manage.press('Save changes');
  await expect(toastOf(page)).toContainText('did not answer');
  await context.setOffline(false);
  await manage.save();
  expect((await link.read()).originalUrl).toBe('https://example.com/later');

  await manage.openDetails('Delete…');
  await manage.press('Yes, delete');
  await expect.poll(() => page.evaluate(() => localStorage.length)).toBe(0);
});

test('a manage link with a wrong token is tried once, and says what is wrong', async ({ page, shrink }) => {
  const link = await ownLink(shrink);
  const manage = managePage(page);
  let posts = 0;
  page.on('request', (request) => request.method() === 'POST' && posts++);
  await page.goto(link.manageUrl.slice(0, -1));
  await expect(manage.token).toHaveAccessibleDescription(/copied all of it/);
  await manage.token.fill(link.token);
  await manage.press('Open');
  await expect(manage.summary).toBeVisible();
  expect(posts).toBe(2);
});

test('unsaved edits are left only after a question, and outlive a lock', async ({ page, shrink }) => {
  const link = await ownLink(shrink, { title: 'Old' });
  const manage = managePage(page);
  const leave = () => page.getByRole('link', { name: 'Trending' }).click();
  const asked: string[] = [];
  page.on('dialog', (dialog) => void dialog.dismiss().then(() => asked.push(dialog.type())));
  await page.goto(link.manageUrl);
  await manage.press('Add a rule');
  await leave();
  await manage.press('Remove rule 1');
  await page.getByLabel('Title').fill('New');
  await page.evaluate(() => location.reload());
  await expect.poll(() => asked).toEqual(['confirm', 'beforeunload']);

  await manage.openDetails('Lock…');
  await manage.press('Yes, lock for good');
  await expect(manage.summary).toContainText('Locked');
  await manage.save();
  expect((await link.read()).title).toBe('New');
  await leave();
  await expect(page).toHaveURL('/-/trending');
});
