import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import PO from 'pofile';
import { expect, test } from './fixtures';

const toastOf = (page: Page) => page.getByRole('region', { name: 'الإشعارات' });
const wordsIn = (text: string): string[] => text.match(/[a-z]{2,}/gi) ?? [];
/** Names such as iPhone, which the catalogue keeps; then the site's name, and what the tests and Intl fill in. */
const NOT_ENGLISH = new Set([
  ...PO.parse(readFileSync('src/translations/ar.po', 'utf8')).items.flatMap(({ msgstr }) =>
    wordsIn(msgstr.join(' ').replace(/{\w+}/g, '')),
  ),
  ...wordsIn('Shrink UTC PNG SVG Europe Berlin path ref mail ftp http mailto tel sms'),
]);

/** The Latin words that a reader or a screen reader meets on an Arabic page, outside addresses. */
async function englishOn(page: Page): Promise<string[]> {
  const text = await page.evaluate(() => {
    const body = document.body.cloneNode(true) as HTMLElement;
    body.querySelectorAll('script, code, .font-mono, [lang]:not([lang=ar])').forEach((part) => part.remove());
    const names = [...body.querySelectorAll('*')].flatMap((part) =>
      ['aria-label', 'alt', 'title'].map((name) => part.getAttribute(name)),
    );
    body.querySelectorAll('*').forEach((part) => part.append(' '));
    return [document.title, body.textContent, ...names].join(' ');
  });
  return wordsIn(text.replace(/[!-~]*example[!-~]*/g, '')).filter((word) => !NOT_ENGLISH.has(word));
}

test.describe('in Arabic', () => {
  test.use({ locale: 'ar-EG', timezoneId: 'Europe/Berlin' });

  test('no English is left in the form, its errors or its results', async ({ page, context }) => {
    const url = page.locator('[name=url]');
    await page.goto('/', { waitUntil: 'networkidle' });
    await expect(page.locator('html')).toHaveAttribute('dir', 'rtl');
    await url.fill('ftp://example.com');
    await expect(url).toHaveCSS('direction', 'ltr');
    await url.press('Enter');
    await expect(url).toHaveAccessibleDescription(/لا تعمل هنا/);
    expect(await englishOn(page)).toEqual([]);

    await page.locator('details').evaluateAll((all) => all.forEach((one) => one.setAttribute('open', '')));
    await url.fill('example.com/a/');
    const fields = {
      customAlias: 'example/1',
      max_clicks: '2',
      utm_source: '1',
      utm_medium: '2',
      utm_campaign: '3',
    };
    for (const [name, value] of Object.entries(fields)) await page.locator(`[name=${name}]`).fill(value);
    await page.locator('[name=private_stats]').check();
    await expect(page.locator('output')).toBeVisible();
    await context.setOffline(true);
    await url.press('Enter');
    await expect(toastOf(page)).toContainText('لم يستجب الخادم');
    expect(await englishOn(page)).toEqual([]);

    await context.setOffline(false);
    await url.press('Enter');
    await expect(page.getByText('يمكن فتحه مرتين')).toBeVisible();
    await expect(page.locator('[data-long-url]')).toHaveCSS('direction', 'ltr');
    await page.getByRole('button', { name: 'نسخ', exact: true }).click();
    await expect(toastOf(page)).toContainText('الحافظة');
    expect(await englishOn(page)).toEqual([]);

    await page.getByRole('link', { name: 'اختصار رابط آخر' }).click();
    await url.press('Shift+Enter');
    await url.fill('example.com/1\n2');
    await url.press('Enter');
    await expect(page.getByText('ليس عنوان ويب')).toBeVisible();
    const code = (await page.locator('[data-short-link]').innerText()).replace(/.*\//, '');
    expect((await englishOn(page)).filter((word) => !code.includes(word))).toEqual([]);
  });

  test('no English is left in the previews, the report, the notices or the about page', async ({
    page,
    shrink,
  }) => {
    const url = 'https://example.com/';
    const when = {
      after: '2020-01-01T00:00:00Z',
      time: { from: '22:00', to: '06:00' },
      weekday: ['sat', 'sun'],
      zone: 'Europe/Berlin',
      device: ['ios', 'desktop'],
      country: ['DE', 'AT'],
      language: ['pt-BR'],
      referrer: ['example.com'],
      header: { name: 'example', contains: '1' },
      query: { name: 'example' },
    };
    const split = [1, 3].map((weight) => ({ url: url + weight, weight }));
    const { manageToken: token } = await shrink.shorten({
      customAlias: '11',
      rules: [{ when, url }, { split }],
    });
    await shrink.api('PATCH', '/api/v1/links/11', { token, body: { url: url + '1'.repeat(300) } });
    await shrink.shorten({ customAlias: '12', password: 'open sesame', max_clicks: 3 });
    await shrink.shorten({ customAlias: '13', url: 'mailto:a@example.com', locked: true });
    await shrink.shorten({ customAlias: '14', forward_path: true, forward_query: true, private_stats: true });

    for (const path of ['/11+', '/13+', '/14/1+', '/15', '/15+', '/-/none', '/-/about', '/-/report/11']) {
      await page.goto(path);
      expect.soft(await englishOn(page), path).toEqual([]);
    }
    await page.getByRole('radio').first().check();
    await page.getByRole('button', { name: 'إرسال البلاغ' }).click();
    await expect(page.getByRole('status')).toBeVisible();
    expect(await englishOn(page)).toEqual([]);

    await page.goto('/12');
    await page.getByLabel('كلمة المرور').fill('wrong');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('alert')).toHaveText('كلمة المرور غير صحيحة.');
    await expect(page.getByText(/3\W* مرات/)).toBeVisible();
    expect(await englishOn(page)).toEqual([]);
  });

  test('an English page says so and runs from the left, also when the router leads to it', async ({
    page,
    shrink,
  }) => {
    const html = page.locator('html');
    await page.goto('/', { waitUntil: 'networkidle' });
    await page.getByRole('link', { name: 'المحفوظات' }).click();
    await expect(html).toHaveAttribute('lang', 'en');
    await expect(page.locator('main')).toHaveCSS('direction', 'ltr');
    await expect(page.getByRole('banner')).toHaveAttribute('lang', 'ar');
    await page.getByRole('link', { name: 'رابط جديد' }).click();
    await expect(html).toHaveAttribute('dir', 'rtl');
    expect(await englishOn(page)).toEqual([]);

    await page.goto((await shrink.shorten()).manageUrl);
    await expect(page.getByText('Title, tags, privacy')).toBeVisible();
    await expect(page.locator('main')).not.toContainText(/\p{Script=Arabic}/u);
  });
});

test.describe('in German', () => {
  test.use({ locale: 'de-AT', timezoneId: 'Europe/Vienna' });

  test('a preview has German dates, in the visitor’s zone', async ({ page, shrink }) => {
    const { code } = await shrink.shorten({ expires_at: '2099-03-01T12:00:00Z' });
    await page.goto(`/${code}+`);
    await expect(page.locator('time').last()).toHaveText('1. März 2099, 13:00 MEZ');
  });
});

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('the switch stays on the page, lasts, and can be undone', async ({ page, context }) => {
    await page.goto('/no-such-link?from=poster');
    expect(await context.cookies()).toEqual([]);
    await page.getByRole('button', { name: 'English' }).click();
    await page.getByRole('button', { name: '日本語' }).click();
    await expect(page.getByRole('heading')).toHaveText('リンクが見つかりません');
    await expect(page).toHaveURL('/no-such-link?from=poster');

    await page.getByRole('link', { name: 'ホームへ' }).click();
    await page.getByLabel('長いURL').fill('example.com');
    await page.keyboard.press('Enter');
    await expect(page.getByText('今すぐ使えます')).toBeVisible();
    // Here a switch would cost the link's token.
    await expect(page.getByRole('button', { name: '日本語' })).toBeHidden();

    await page.goto('/');
    await page.getByRole('button', { name: '日本語' }).click();
    await page.getByRole('button', { name: '自動' }).click();
    await expect(page.getByRole('heading')).toHaveText('Make a long link short');
    expect(await context.cookies()).toEqual([]);
  });
});
