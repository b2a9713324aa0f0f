import { expect, test } from '../fixtures';
import { homePage } from '../home-page';
import { toastOf } from '../toast';

for (const [place, host, hasClipboardApi] of [
  ['loopback', '127.0.0.1', true],
  ['plain http with a LAN name', 'shrink.lan', false],
] as const) {
  test(`paste, Enter, Copy and follow work by keyboard on ${place}`, async ({
    page,
    shrink,
    destination,
  }) => {
    const home = homePage(page);
    await home.open(shrink.origin.replace('127.0.0.1', host));
    expect(await page.evaluate(() => 'clipboard' in navigator)).toBe(hasClipboardApi);
    const shortUrl = await home.shorten(`${destination.origin}/copied`);

    await expect(home.copy).toBeFocused();
    await page.keyboard.press('Enter');
    await expect(toastOf(page)).toHaveText('Copied to the clipboard.');
    await expect(home.copy).toBeFocused();
    const pasted = await home.pasted();
    expect(pasted).toBe(shortUrl);

    await page.goto(pasted);
    await expect(page).toHaveURL(`${destination.origin}/copied`);
  });
}

test('the manage token has a Copy button of its own', async ({ page }) => {
  const home = homePage(page);
  await home.open();
  await home.shorten('example.com/mine');
  const token = await home.token.innerText();
  await page.getByRole('button', { name: 'Copy token' }).click();
  await expect(toastOf(page)).toHaveText('Copied to the clipboard.');
  expect(await home.pasted()).toBe(token);
});

test('Copy says so when the browser refuses', async ({ page, shrink }) => {
  const home = homePage(page);
  await page.addInitScript(() => (document.execCommand = () => false));
  await home.open(shrink.origin.replace('127.0.0.1', 'shrink.lan'));
  await home.shorten('example.com/refused');
  await home.copy.click();
  await expect(toastOf(page)).toContainText('Not copied');
});
