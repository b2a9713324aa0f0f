import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { ADMIN_TOKEN, startShrink } from '../support/server';
import { expect, test } from './fixtures';
import { homePage } from './home-page';
import { toastOf } from './toast';

const LONG_URL = `https://example.com/${'a-long-path/'.repeat(200)}`;
const PHONE = { width: 360, height: 640 };

const likenessOf = (page: Page) => page.locator('.shrinking-url');
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const boxOf = async (locator: Locator) => (await locator.boundingBox())!;

/** Stops every scripted animation at its first frame, so that a test can step through it. */
async function holdAnimations(page: Page): Promise<void> {
  await page.addInitScript(() => {
    const animate = Element.prototype.animate;
    Element.prototype.animate = function (...args) {
      const animation = animate.apply(this, args);
      animation.pause();
      return animation;
    };
  });
}

function seek(likeness: Locator, progress: number): Promise<void> {
  return likeness.evaluate((element, progress) => {
    const animation = element.getAnimations()[0]!;
    animation.currentTime = Number(animation.effect!.getComputedTiming().duration) * progress;
  }, progress);
}

async function overlap(one: Locator, other: Locator): Promise<boolean> {
  const [a, b] = [await boxOf(one), await boxOf(other)];
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** What a screen reader says from now on: the text that arrives in live regions, SvelteKit's page titles aside. */
async function listen(page: Page): Promise<() => Promise<string[]>> {
  const heard = await page.evaluateHandle(() => {
    const LIVE = '[aria-live=polite], [aria-live=assertive], [role=status], [role=alert]';
    const texts: string[] = [];
    new MutationObserver((records) => {
      const nodes = records.flatMap((record) =>
        record.type === 'characterData' ? [record.target] : [...record.addedNodes],
      );
      for (const node of new Set(nodes)) {
        if (node instanceof Comment || nodes.some((other) => other !== node && other.contains(node)))
          continue;
        const element = node instanceof Element ? node : node.parentElement;
        if (element?.closest('#svelte-announcer')) continue;
        const spoken = element?.closest(LIVE)
          ? [node]
          : node === element
            ? element.querySelectorAll(LIVE)
            : [];
        for (const part of spoken) texts.push(part.textContent!.trim());
      }
    }).observe(document.body, { childList: true, characterData: true, subtree: true });
    return texts;
  });
  return async () => (await heard.jsonValue()).filter(Boolean);
}

test.describe('making a link', () => {
  for (const viewport of [PHONE, { width: 1280, height: 720 }]) {
    test(`the long URL shrinks into the short one at ${viewport.width}px`, async ({ page }) => {
      const home = homePage(page);
      const likeness = likenessOf(page);
      await page.setViewportSize(viewport);
      await holdAnimations(page);
      await home.open();
      await home.shorten(LONG_URL);

      await expect(likeness).toHaveAttribute('data-url', /^https:\/\/example\.com\/a-long-path/);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
      const widths = [];
      for (const progress of [0, 0.45, 0.9]) {
        await seek(likeness, progress);
        widths.push((await boxOf(likeness)).width);
      }
      expect(widths[1]).toBeLessThan(widths[0]!);
      expect(widths[2]).toBeLessThan(widths[1]!);
      expect(widths[2]).toBeLessThan((await boxOf(home.shortLink)).width);
      expect(await overlap(likeness, home.shortLink)).toBe(true);

      await likeness.evaluate((element) => element.getAnimations()[0]!.play());
      await expect(likeness).toHaveCount(0);
    });
  }

  test('the short link and Copy work from the first frame, and leaving ends the animation', async ({
    page,
  }) => {
    const home = homePage(page);
    await holdAnimations(page);
    await home.open();
    const shortUrl = await home.shorten(LONG_URL);

    await expect(home.copy).toBeFocused();
    expect(await overlap(likenessOf(page), home.shortLink)).toBe(false);
    await home.copy.click();
    await seek(likenessOf(page), 0.8);
    await home.shortLink.locator('[data-short-link]').click({ trial: true });
    expect(await home.pasted()).toBe(shortUrl);
    await expect(likenessOf(page)).toHaveCount(0);
  });

  for (const [reducedMotion, count] of [
    ['no-preference', 2],
    ['reduce', 0],
  ] as const) {
    test(`${count} of a list’s two good URLs move when the motion setting is ${reducedMotion}`, async ({
      page,
    }) => {
      const home = homePage(page);
      await page.emulateMedia({ reducedMotion });
      await holdAnimations(page);
      await home.open();
      await home.url.press('Shift+Enter');
      await home.url.fill(`${LONG_URL}\nhello\nexample.com/b`);
      await home.submit.click();
      await expect(button(page, 'Copy all')).toBeFocused();
      await expect(likenessOf(page)).toHaveCount(count);
    });
  }

  test('neither the result nor a toast moves under reduced motion', async ({ page }) => {
    const home = homePage(page);
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await holdAnimations(page);
    await home.open();
    await home.shorten(LONG_URL);
    await home.copy.click();
    await expect(toastOf(page).locator('.toast')).toHaveCSS('transition-property', 'none');
    expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
  });
});

test.describe('toasts', () => {
  test('each copy is announced once, and its toast leaves by itself unless pointed at', async ({ page }) => {
    const home = homePage(page);
    await page.clock.install();
    await home.open();
    await expect(toastOf(page)).toHaveAttribute('aria-live', 'polite');
    await home.shorten('example.com/page');
    const heard = await listen(page);
    await home.copy.click();
    await expect.poll(heard).toEqual(['Copied to the clipboard.']);
    await home.copy.click();
    await expect.poll(heard).toEqual(['Copied to the clipboard.', 'Copied to the clipboard.']);

    await toastOf(page).getByText('Copied').hover();
    await page.clock.runFor(10_000);
    await expect(toastOf(page)).toContainText('Copied');
    await page.mouse.move(0, 0);
    await page.clock.runFor(5000);
    expect((await toastOf(page).innerText()).trim()).toBe('');
  });

  test('a failure stays until it is dismissed, tried again or left', async ({ page, context }) => {
    const home = homePage(page);
    const toast = toastOf(page);
    async function fail() {
      await context.setOffline(true);
      await home.url.press('Enter');
      await expect(toast).toContainText('did not answer');
      await context.setOffline(false);
    }
    await page.clock.install();
    await home.open();
    await home.url.fill('hello');
    const heard = await listen(page);
    await fail();
    await page.clock.runFor(60_000);
    await expect(toast).toContainText('did not answer');
    expect(await heard()).toEqual([expect.stringContaining('did not answer')]);
    await page.keyboard.press('Escape');
    await expect(toast).toHaveText('');

    await fail();
    await button(page, 'Dismiss').press('Enter');
    await expect(toast).toHaveText('');
    await expect(home.url).toBeFocused();

    await fail();
    await home.url.press('Enter');
    await expect(home.url).toHaveAccessibleDescription(/not a web address/);
    await expect(toast).toHaveText('');

    await fail();
    await page.getByRole('link', { name: 'Trending' }).click();
    await expect(toast).toHaveText('');
  });

  test('a toast keeps off the main button at 360px, wherever that is', async ({ page, context, shrink }) => {
    const { manageUrl } = await shrink.shorten({ url: 'https://example.com/old' });
    const save = button(page, 'Save changes');
    await page.setViewportSize(PHONE);
    await page.goto(manageUrl, { waitUntil: 'networkidle' });
    await save.waitFor();
    await context.setOffline(true);
    await save.click();
    await expect(toastOf(page)).toContainText('did not answer');
    for (const block of ['end', 'start', 'center', 'end'] as const) {
      await save.evaluate((element, block) => element.scrollIntoView({ block }), block);
      await expect.poll(() => overlap(toastOf(page), save)).toBe(false);
      await expect(toastOf(page)).toBeInViewport({ ratio: 1 });
    }

    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      const { violations } = await new AxeBuilder({ page }).include('[aria-label=Notifications]').analyze();
      expect(violations).toEqual([]);
    }
  });

  test('saving and switching a link are announced once each, and keep the focus', async ({
    page,
    shrink,
  }) => {
    const { manageUrl } = await shrink.shorten({ url: 'https://example.com/old' });
    await page.goto(manageUrl);
    await page.getByLabel('Destination', { exact: true }).fill('example.com/new');
    const heard = await listen(page);
    await button(page, 'Save changes').press('Enter');
    await expect(toastOf(page)).toHaveText('Your changes are saved.');
    await expect(button(page, 'Save changes')).toBeFocused();
    await button(page, 'Disable').press('Enter');
    await expect(button(page, 'Enable')).toBeFocused();
    await button(page, 'Save in this browser').click();
    await expect
      .poll(heard)
      .toEqual([
        'Your changes are saved.',
        'The link is disabled. Visitors are told so.',
        'This browser now keeps the link and its token.',
      ]);
  });

  test('an admin’s action is announced once, and keeps the focus', async ({ page, shrink }) => {
    const { code } = await shrink.shorten({ url: 'https://example.com/switched' });
    await page.goto('/-/admin/links', { waitUntil: 'networkidle' });
    await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
    await page.keyboard.press('Enter');
    const row = page.getByRole('listitem', { name: code });
    await row.waitFor();
    const heard = await listen(page);
    await row.getByRole('button', { name: 'More' }).press('Enter');
    await row.getByRole('button', { name: 'Disable' }).press('Enter');
    await expect(toastOf(page)).toContainText(`/${code} is disabled.`);
    await expect(row.getByRole('button', { name: 'More' })).toBeFocused();
    expect((await heard()).filter((text) => text.includes(code))).toHaveLength(1);
  });

  test('without JavaScript, a failure that has no field is written in the form', async ({ browser }) => {
    const server = await startShrink({ RATE_LIMITS: 'on' });
    const page = await browser.newPage({ javaScriptEnabled: false });
    try {
      const home = homePage(page);
      await home.open(server.origin);
      const create = () => server.api('POST', '/api/v1/shorten', { body: { url: 'https://example.com/' } });
      for (let sent = 0; sent < 200 && (await create()).status !== 429; sent++);
      await home.url.fill('example.com/one-more');
      await home.submit.click();
      await expect(page.locator('form').getByRole('alert')).toContainText('Too many');
      await expect(toastOf(page)).toHaveText('');
    } finally {
      await page.close();
      await server.stop();
    }
  });
});
