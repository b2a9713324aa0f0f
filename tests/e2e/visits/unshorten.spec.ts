import { startDestination } from '../../support/destination';
import { startShrink } from '../../support/server';
import { expect, test } from '../fixtures';

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('a visitor sees where a link leads, or why the trail stops', async ({ page }) => {
      const site = await startDestination(({ url }, response) => {
        const location = { '/short': '/middle', '/middle': '/end', '/script': 'javascript:alert(1)' }[url!];
        response.writeHead(location ? 301 : 200, location ? { location } : {}).end();
      });
      const { host } = new URL(site.origin);
      const shrink = await startShrink({ UNSHORTEN_ALLOW_HOSTS: host });
      const field = page.getByLabel('Short link', { exact: true });
      async function unshorten(url: string) {
        await field.fill(url);
        await field.press('Enter');
      }

      try {
        await page.goto(shrink.origin);
        await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: 'Unshorten' }).click();
        await unshorten('hello');
        await expect(page.getByRole('alert')).toContainText('not a web address');
        await expect(field).toHaveValue('hello');

        await unshorten(`${site.origin}/short`);
        const chain = page.getByRole('region', { name: `It leads to ${host}` });
        await expect(chain.getByRole('listitem')).toHaveText([/short\s+301/, /middle\s+301/, /end\s+200/]);

        await unshorten(`${site.origin}/script`);
        const stopped = page.getByRole('region', { name: 'The trail stops at' });
        await expect(stopped).toContainText('This was not followed');
        await expect(stopped.getByRole('link')).toHaveCount(0);
      } finally {
        await Promise.all([shrink.stop(), site.stop()]);
      }
    });
  });
}
