import type { Page } from '@playwright/test';
import { expect } from './fixtures';

/** The home page's parts, found as a person or a screen reader finds them. */
export function homePage(page: Page) {
  const result = page.getByRole('region', { name: 'Your short link' });
  const home = {
    url: page.getByLabel('Long URL'),
    options: page.getByText('Options', { exact: true }),
    group: (name: string) => page.locator('summary').getByText(name, { exact: true }),
    alias: page.getByLabel('Alias'),
    lifetime: (name: string) => page.getByRole('radio', { name, exact: true }),
    time: page.getByLabel('Date and time'),
    submit: page.getByRole('button', { name: 'Shrink' }),
    result,
    shortLink: result.getByRole('link').first(),
    token: result.getByText(/^[\da-f]{48}$/).first(),
    copy: page.getByRole('button', { name: 'Copy', exact: true }),
    another: page.getByRole('link', { name: 'Shrink another' }),

    /** Waits for the scripts too, where there are any. */
    open: (origin = '') => page.goto(`${origin}/`, { waitUntil: 'networkidle' }),

    /** Pastes into whatever has the focus, presses Enter, and returns the short link. */
    async shorten(url: string) {
      await expect(home.url).toBeFocused();
      await page.keyboard.insertText(url);
      await page.keyboard.press('Enter');
      return (await home.shortLink.getAttribute('href'))!;
    },

    /** Reads the clipboard by pasting into a fresh form, which needs no permission. */
    async pasted() {
      await home.another.click();
      await home.url.press('ControlOrMeta+V');
      return home.url.inputValue();
    },
  };
  return home;
}
