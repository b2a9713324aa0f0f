import { workspaceOn } from '../../support/clients/workspaces';
import { startDestination } from '../../support/destination';
import { startShrink } from '../../support/server';
import { expect, test as base } from '../fixtures';

const test = base.extend({
  destination: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const site = await startDestination(({ url }, response) => {
        if (url === '/old') response.writeHead(301, { location: '/new' }).end();
        else
          response
            .writeHead(url === '/new' ? 200 : 404, { 'content-type': 'text/html' })
            .end('<title>Menu</title>');
      });
      await use(site);
      await site.stop();
    },
    { scope: 'worker' },
  ],
  shrink: [
    async ({ destination }, use) => {
      const { host } = new URL(destination.origin);
      const shrink = await startShrink({ ALLOW_PRIVATE_TARGETS: 'true', CHECK_ALLOW_HOSTS: host });
      await use(shrink);
      await shrink.stop();
    },
    { scope: 'worker' },
  ],
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('a check finds a broken and a moved link, and both are mended', async ({
      page,
      shrink,
      destination,
    }) => {
      test.slow();
      const { keys, call, shorten } = await workspaceOn(shrink);
      const { origin } = shrink;
      const button = (name: string) => page.getByRole('button', { name, exact: true });
      const shows = (text: string) => expect(page.getByText(text)).toBeVisible();
      const stored = async () => (await call('GET', `links/${moved.code}`)).body.data;
      const moved = await shorten({ url: `${destination.origin}/old` });
      const gone = await shorten({ url: `${destination.origin}/gone` });
      await page.request.post('/-/sign-in?/key', {
        form: { key: keys.owner },
        headers: { origin },
        maxRedirects: 0,
      });
      await page.goto('/-/links', { waitUntil: 'networkidle' });

      for (const box of await page.getByRole('list', { name: 'Links' }).getByRole('checkbox').all())
        await box.check();
      await button('More for the selected links').click();
      await button('Check destinations').click();
      await page.getByLabel('Fill empty titles').check();
      await button('Start the check').click();
      await shows('Checking 2 links');
      await expect(async () => {
        if (!javaScriptEnabled) await page.getByRole('link', { name: 'Show how far it is' }).click();
        expect(await page.getByText('Finished with 2 links').count()).toBe(1);
      }).toPass();

      await page.getByRole('link', { name: '1 moved' }).click();
      await shows(`It is now at ${destination.origin}/new`);
      await button(javaScriptEnabled ? 'Use the new address' : 'Use the new address for all').click();
      await shows('1 link is changed.');
      expect(await stored()).toMatchObject({ originalUrl: `${destination.origin}/new`, title: 'Menu' });
      await button('Undo').click();
      await shows('1 link is as it was.');

      await shows('1 link is broken.');
      await page.getByRole('link', { name: 'Show it' }).click();
      await shows('The page is not there (404).');
      await call('PATCH', `links/${gone.code}`, { url: `${destination.origin}/new` });
      await page.goto('/-/links');
      await expect(page.getByText('is broken')).toHaveCount(0);

      await page.goto('/-/workspace', { waitUntil: 'networkidle' });
      await button('Check every week').click();
      await button('Stop the weekly check').click();
      await shows('The weekly check is off.');
    });
  });
}
