import { readFile } from 'node:fs/promises';
import { startShrink } from '../../support/server';
import { expect, test } from '../fixtures';
import { homePage } from '../home-page';

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('the QR code shows and downloads in colour, although ORIGIN is another host', async ({ page }) => {
      const server = await startShrink({ ORIGIN: 'https://short.example' });
      try {
        const home = homePage(page);
        await home.open(server.origin);
        const code = new URL(await home.shorten('example.com/poster')).pathname.slice(1);
        await expect(home.result).toContainText(`https://short.example/-/manage/${code}#`);
        await expect(home.result).toContainText('cannot be recovered');
        await expect(page.getByAltText('QR code')).not.toHaveJSProperty('naturalWidth', 0);

        await page.getByLabel('Pattern colour').fill('#123456');
        for (const [format, content] of [
          ['svg', '#123456'],
          ['png', 'PNG'],
        ] as const) {
          const [download] = await Promise.all([
            page.waitForEvent('download'),
            page.getByRole('button', { name: `Download ${format}` }).click(),
          ]);
          expect(download.suggestedFilename()).toBe(`${code}.${format}`);
          expect(await readFile(await download.path(), 'latin1')).toContain(content);
        }
        await expect(home.token).toBeVisible();
      } finally {
        await server.stop();
      }
    });
  });
}
