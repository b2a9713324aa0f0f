import { workspaceOn } from '../../support/clients/workspaces';
import { expect, test } from '../fixtures';

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('an owner shares a tag’s report, which opens alone, prints, and is revoked', async ({
      page,
      browser,
      shrink,
    }) => {
      const team = await workspaceOn(shrink);
      const { code } = await team.shorten({ title: 'Spring menu', tags: ['spring'] });
      await shrink.visit(`/${code}`);
      await expect.poll(async () => (await team.call('GET', 'analytics')).body.data.clicks).toBe(1);
      await page.request.post('/-/sign-in?/key', {
        form: { key: team.keys.owner },
        headers: { origin: shrink.origin },
        maxRedirects: 0,
      });
      await page.goto('/-/stats?tag=spring');
      if (javaScriptEnabled) await page.getByText('Live', { exact: true }).waitFor();
      await page.locator('summary', { hasText: 'Share' }).click();
      await page.getByLabel('Who is it for?').fill('Client');
      await page.getByLabel('Expires').selectOption('In 7 days');
      await page.getByRole('button', { name: 'Create link' }).click();
      const link = await page.getByRole('group', { name: 'The new link' }).locator('code').innerText();
      await expect(page.getByText('Valid until')).toBeVisible();

      const guest = await browser.newPage({ javaScriptEnabled: true });
      await guest.goto(link);
      await expect(guest).toHaveURL(/\/-\/stats\?tag=spring/);
      await expect(guest.getByRole('table', { name: 'Top links' })).toContainText('Spring menu');
      await expect(guest.getByRole('banner').getByRole('navigation').getByRole('link')).toHaveText([
        'Statistics',
        'Switch',
      ]);
      expect((await guest.goto(`${shrink.origin}/-/links`))?.status()).toBe(403);
      await guest.goto(`${shrink.origin}/-/stats`);
      await expect(guest).toHaveURL(/tag=spring/);
      await guest.emulateMedia({ media: 'print' });
      await expect(guest.getByRole('navigation')).toHaveCount(0);
      await expect(guest.getByRole('button')).toHaveCount(0);

      await page.getByLabel('Revoke Client').click();
      await page.getByRole('button', { name: 'Yes, revoke' }).click();
      await expect(page.getByText('The link is revoked.')).toBeVisible();
      await guest.reload();
      await expect(guest.getByText('These statistics are private')).toBeVisible();
      await guest.close();
    });
  });
}
