import { startShrink } from '../../support/server';
import { expect, test } from '../fixtures';
import { homePage } from '../home-page';
import { toastOf } from '../toast';

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled, timezoneId: 'Asia/Kolkata' });
    const suffix = javaScriptEnabled ? 'js' : 'plain';

    test('a pasted URL becomes a link that leads there, and only the visit counts', async ({
      page,
      shrink,
      destination,
    }) => {
      const home = homePage(page);
      const target = `${destination.origin}/menu?day=a%3Db&by=${suffix}#top`;
      await home.open();
      await expect(home.alias).toBeHidden();
      const shortUrl = await home.shorten(target);

      expect(shortUrl).toMatch(new RegExp(`^${shrink.origin}/\\w{7}$`));
      await expect(home.result).toContainText(target);
      await expect(home.result).toContainText('Never expires');
      await expect(home.token).toBeVisible();
      await expect(home.copy).toBeVisible({ visible: javaScriptEnabled });

      await home.shortLink.hover();
      const [opened] = await Promise.all([page.context().waitForEvent('page'), home.shortLink.click()]);
      await expect(opened).toHaveURL(target);
      await expect.poll(() => shrink.clicks(new URL(shortUrl).pathname.slice(1))).toBe(1);
    });

    test('“Shrink another” gives an empty form, and the token is gone', async ({ page }) => {
      const home = homePage(page);
      await home.open();
      const first = await home.shorten('example.com/first');
      const token = await home.token.innerText();
      await home.another.click();

      await expect(home.url).toHaveValue('');
      expect(await page.locator('body').innerText()).not.toContain(token);
      expect(await home.shorten('example.com/second')).not.toBe(first);
    });

    test('a bad URL is explained beside its field and stays as typed', async ({ page }) => {
      const home = homePage(page);
      const typed = 'hello "><b>world';
      await home.open();
      await home.url.fill(typed);
      await home.submit.click();

      await expect(home.url).toHaveAccessibleDescription(/not a web address/);
      await expect(home.url).toHaveValue(typed);
      await expect(home.url).toBeFocused();
      await expect(home.alias).toBeHidden();
    });

    test('a taken alias unfolds the options, keeps every field, and can be mended', async ({
      page,
      shrink,
    }) => {
      const home = homePage(page);
      await shrink.shorten({ customAlias: `taken-${suffix}` });
      await home.open();
      await home.url.fill('example.com/menu');
      await home.options.click();
      await home.alias.fill(`taken-${suffix}`);
      await home.lifetime('7 days').check();
      await home.options.click();
      await home.submit.click();

      await expect(home.alias).toHaveAttribute('aria-invalid', 'true');
      await expect(home.alias).toHaveAccessibleDescription(/taken/);
      await expect(home.alias).toBeFocused();
      await expect(home.alias).toHaveValue(`taken-${suffix}`);
      await expect(home.url).toHaveValue('example.com/menu');
      await expect(home.lifetime('7 days')).toBeChecked();

      await home.alias.fill(`메뉴-${suffix}`);
      await home.alias.press('Enter');
      await expect(home.shortLink).toContainText(`/메뉴-${suffix}`);
      const { data } = (await shrink.api('GET', `/api/v1/stats/메뉴-${suffix}`)).body;
      expect(Date.parse(data.expiresAt) - Date.parse(data.createdAt)).toBe(7 * 86_400_000);
    });

    test('a custom expiry is read in the zone that the form names, and must be in the future', async ({
      page,
    }) => {
      const home = homePage(page);
      const [zone, instant, shown] = javaScriptEnabled
        ? [/Asia\/(Kolkata|Calcutta)/, '2099-01-01T06:30:00.000Z', '1 Jan 2099, 12:00 GMT+5:30']
        : [/UTC/, '2099-01-01T12:00:00.000Z', '1 Jan 2099, 12:00 UTC'];
      await home.open();
      await home.url.fill('example.com/sale');
      await home.options.click();
      await expect(home.time).toBeHidden();
      await home.lifetime('Custom').check();
      await expect(home.time).toHaveAccessibleDescription(zone);

      await home.time.fill('2001-01-01T12:00');
      await home.submit.click();
      await expect(home.time).toHaveAttribute('aria-invalid', 'true');
      await expect(home.time).toHaveValue('2001-01-01T12:00');

      await home.time.fill('2099-01-01T12:00');
      await home.submit.click();
      await expect(home.result.locator('time')).toHaveAttribute('datetime', instant);
      await expect(home.result.locator('time')).toHaveText(shown);
    });

    for (const host of ['localhost', 'shrink.lan']) {
      test(`the form works on ${host} with no settings`, async ({ page, shrink }) => {
        const home = homePage(page);
        const origin = shrink.origin.replace('127.0.0.1', host);
        await home.open(origin);
        expect(new URL(await home.shorten('example.com/page')).origin).toBe(origin);
      });
    }
  });
}

test('a lost connection is explained, and the same form can be sent again', async ({ page, context }) => {
  const home = homePage(page);
  await home.open();
  await home.url.fill('example.com/later');
  await context.setOffline(true);
  await home.submit.click();
  await expect(toastOf(page)).toContainText('did not answer');

  await context.setOffline(false);
  await home.submit.click();
  await expect(home.result).toContainText('https://example.com/later');
});

test('a half-typed date does not block the form once a preset is chosen', async ({ page }) => {
  const home = homePage(page);
  await home.open();
  await home.url.fill('example.com/sale');
  await home.options.click();
  await home.lifetime('Custom').check();
  await home.time.pressSequentially('01');
  await home.lifetime('1 day').check();
  await home.submit.click();
  await expect(home.result.locator('time')).toBeVisible();
});

test('the page shows the operator’s site name and default lifetime', async ({ page }) => {
  const server = await startShrink({ SITE_NAME: 'Go <b>links', DEFAULT_TTL_SECONDS: '5400' });
  try {
    const home = homePage(page);
    await home.open(server.origin);
    await expect(page).toHaveTitle(/Go <b>links$/);
    await expect(page.getByRole('banner')).toContainText('Go <b>links');
    await home.options.click();
    await expect(home.lifetime('Default')).toBeChecked();
    await expect(page.getByText('lasts 90 minutes')).toBeVisible();
  } finally {
    await server.stop();
  }
});
