import { workspaceOn } from '../../support/clients/workspaces';
import { expect, test } from '../fixtures';

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('300 links are tagged and moved, and each mistake is taken back', async ({ page, shrink }) => {
      test.slow();
      const { id, keys, call } = await workspaceOn(shrink);
      const { origin } = shrink;
      const button = (name: string) => page.getByRole('button', { name, exact: true });
      const shows = (text: string) => expect(page.getByText(text)).toBeVisible();
      const stored = async () => (await call('GET', `links/${id}-7`)).body.data;
      const rows = Array.from({ length: 300 }, (_, n) => `${id}-${n},https://old.example/${n}\n`);
      await page.request.post('/api/v1/import', {
        data: `code,url\n${rows.join('')}`,
        headers: { authorization: `Bearer ${keys.editor}` },
      });
      await page.request.post('/-/sign-in?/key', {
        form: { key: keys.editor },
        headers: { origin },
        maxRedirects: 0,
      });
      await page.goto('/-/links', { waitUntil: 'networkidle' });

      const boxes = page.getByRole('list', { name: 'Links' }).getByRole('checkbox');
      await boxes.first().check();
      await page.getByLabel('All 300 links').check();
      await button('Tag').click();
      await page.getByLabel('Tags', { exact: true }).fill('print');
      await button('Tag 300 links').click();
      await shows('300 links are tagged.');

      async function moveTo(host: string): Promise<void> {
        await page.getByLabel('Replace', { exact: true }).fill('old.example');
        await page.getByLabel('With', { exact: true }).fill(host);
        await button('Preview').click();
        await expect(page.getByRole('list', { name: 'Before and after' })).toContainText(`https://${host}/`);
        await button('Change 300 links').click();
        await shows('300 links are changed.');
      }
      await button('More for the selected links').click();
      await button('Replace in destinations').click();
      await moveTo('nwe.example');
      if (!javaScriptEnabled) await page.reload();
      await page.getByRole('region', { name: 'Outcome' }).getByRole('button', { name: 'Undo' }).click();
      await shows('300 links are as they were.');
      await moveTo('new.example');
      expect(await stored()).toMatchObject({ originalUrl: 'https://new.example/7', tags: ['print'] });

      await shrink.visit(`/${id}-7`);
      await expect.poll(async () => (await stored()).clicks).toBe(1);
      await page.getByRole('link', { name: 'Back to the links' }).click();
      await button('More for the selected links').click();
      await button('Set an option').click();
      await page.getByRole('radio', { name: 'Click limit' }).check();
      await page.getByRole('textbox', { name: 'Set it to' }).fill('500');
      await button('Preview').click();
      await button('Change 300 links').click();
      await shows('300 links are changed.');
      expect(await stored()).toMatchObject({ maxClicks: 500, tags: ['print'], privateStats: true });

      await page.goto('/-/links?sort=clicks', { waitUntil: 'networkidle' });
      for (let row = 0; row < 10; row++) await boxes.nth(row).check();
      await button('Disable').click();
      await button('Disable 10 links').click();
      await button('Undo').click();
      await shows('10 links are as they were.');
      for (let row = 0; row < 10; row++) await boxes.nth(row).check();
      await button('Delete').click();
      await button('Delete 10 links').click();
      await shows('10 links are deleted.');
      await button('Undo').click();
      await shows('10 links are restored.');
      expect(await stored()).toMatchObject({
        originalUrl: 'https://new.example/7',
        clicks: 1,
        enabled: true,
      });
    });
  });
}
