import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';
import { expect, test } from '../fixtures';
import { homePage } from '../home-page';

async function stored(shrink: Shrink, shortUrl: string) {
  const path = `/api/v1/links${new URL(shortUrl).pathname}`;
  return (await shrink.api('GET', path, { token: ADMIN_TOKEN })).body.data;
}

/** Copies lines from a text area, as from a document, and pastes them into the home page's field. */
async function pasteLines(page: Page, lines: string[], origin = '') {
  await page.goto('about:blank');
  await page.setContent('<textarea></textarea>');
  const source = page.getByRole('textbox');
  await source.fill(lines.join('\n'));
  await source.press('ControlOrMeta+A');
  await source.press('ControlOrMeta+C');
  const home = homePage(page);
  await home.open(origin);
  await home.url.press('ControlOrMeta+V');
}

async function downloadedCsv(page: Page): Promise<Record<string, string>[]> {
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download CSV' }).click();
  return parse(await readFile(await (await download).path()), { bom: true, columns: true });
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled, timezoneId: 'Asia/Kolkata' });

    test('every option reaches the link, also after a refusal', async ({ page, shrink }) => {
      const home = homePage(page);
      const tagged =
        'https://example.com/?a=b%2B&utm_source=mail&utm_medium=email&utm_campaign=big%20sale#top';
      await home.open();
      await expect(page.getByRole('main').getByRole('textbox')).toHaveCount(1);
      await expect(page.getByRole('main').getByRole('button')).toHaveCount(1);

      await home.url.fill('example.com/?utm_source=old&a=b%2B#top');
      await home.options.click();
      for (const name of ['Access', 'Details', 'Redirect', 'UTM builder']) await home.group(name).click();
      const texts = {
        Password: 'open sesame',
        'Click limit': 'ten',
        Starts: '2099-01-01T12:00',
        Title: '<b>Menu</b>',
        Tags: 'food, spring',
        Source: 'mail',
        Medium: 'email',
        Campaign: 'big sale',
      };
      for (const [label, text] of Object.entries(texts))
        await page.getByLabel(label, { exact: true }).fill(text);
      for (const box of await page.getByRole('checkbox').all()) await box.check();
      await page.getByLabel('Redirect status').selectOption('307');
      if (javaScriptEnabled) await expect(page.getByLabel('Tagged URL')).toHaveText(tagged);
      await home.group('Access').click();
      await home.submit.click();

      const clickLimit = page.getByLabel('Click limit');
      await expect(clickLimit).toHaveAccessibleDescription(/whole number/);
      await expect(clickLimit).toBeFocused();
      await clickLimit.fill('10');
      await clickLimit.press('Enter');

      expect(await stored(shrink, (await home.shortLink.getAttribute('href'))!)).toMatchObject({
        originalUrl: tagged,
        passwordProtected: true,
        maxClicks: 10,
        startsAt: javaScriptEnabled ? '2099-01-01T06:30:00.000Z' : '2099-01-01T12:00:00.000Z',
        title: '<b>Menu</b>',
        tags: ['food', 'spring'],
        redirectStatus: 307,
        forcePreview: true,
        privateStats: true,
        forwardQuery: true,
        listed: true,
        locked: true,
      });
      await expect(page.getByRole('main')).toContainText(
        'It leads nowhere until its start. Visitors need the password. It can be opened 10 times',
      );
      await expect(page.getByRole('main')).not.toContainText('works from this moment');
    });

    test('pasted lines each get a result, and share the options', async ({ page, shrink }) => {
      const home = homePage(page);
      await pasteLines(page, ['https://example.com/a?x=1', 'hello', '', 'example.org/b']);
      await home.options.click();
      await home.lifetime('1 day').check();
      await home.alias.fill('one-name');
      await home.url.press('Enter');
      await expect(home.alias).toHaveAccessibleDescription(/names one link/);
      await expect(home.url).toHaveValue(/^https:\S+\nhello\n+example.org\/b$/);
      await home.alias.fill('');
      await home.submit.click();

      const rows = page.getByRole('region', { name: 'Your short links' }).getByRole('listitem');
      await expect(rows).toHaveText([/example.com\/a\?x=1/, /not a web address.*hello/s, /example.org\/b/]);
      const shortUrls = (await rows.getByRole('link', { name: /^http/ }).allInnerTexts()).map((url) =>
        url.trim(),
      );
      expect(shortUrls).toHaveLength(2);
      for (const url of shortUrls) expect((await stored(shrink, url)).expiresAt).not.toBeNull();
      await expect(rows.getByRole('link', { name: /^Manage/ }).first()).toHaveAttribute('href', /#\w{48}$/);
      expect((await downloadedCsv(page)).map((row) => row.short_url).filter(Boolean)).toEqual(shortUrls);
      if (!javaScriptEnabled) return;

      await expect(page.getByRole('link', { name: 'saved them' })).toBeVisible();
      await page.getByRole('button', { name: 'Copy all' }).click();
      expect(await home.pasted()).toBe(`${shortUrls[0]}\n\n\n${shortUrls[1]}`);
    });
  });
}

test('two columns of a spreadsheet give titles, and results that line up with its rows', async ({ page }) => {
  const home = homePage(page);
  await pasteLines(page, [
    '\t',
    'Product\tPage',
    '=1+1\texample.com/sum',
    '\t',
    '"Red\nhat"\thttps://example.com/hat',
    '',
  ]);
  await home.options.click();
  await home.alias.fill('refused-first');
  await home.submit.click();
  await expect(home.alias).toBeFocused();
  await home.alias.fill('');
  await home.submit.click();

  const rows = await downloadedCsv(page);
  expect(rows).toMatchObject([
    { url: '' },
    { url: '', error: '' },
    { url: 'https://example.com/sum', title: "'=1+1", manage_url: expect.stringMatching(/#\w{48}$/) },
    { url: '' },
    { url: 'https://example.com/hat', title: 'Red hat' },
  ]);
  await page.getByRole('button', { name: 'Copy manage links' }).click();
  expect(await home.pasted()).toBe(rows.map((row) => row.manage_url).join('\n'));
});

test('Shift+Enter adds a line, and a list with no good line stays in the form', async ({ page }) => {
  const home = homePage(page);
  await home.open();
  await home.url.fill('one');
  for (const word of ['two', 'three']) {
    await page.keyboard.press('Shift+Enter');
    await page.keyboard.type(word);
  }
  await page.keyboard.press('Enter');
  await expect(home.url).toHaveAccessibleDescription(/None of these/);
  await expect(home.url).toHaveValue('one\ntwo\nthree');
});

test('a list counts as one bulk call, and has the bulk call’s size limit', async ({ page }) => {
  const server = await startShrink({ RATE_LIMITS: 'on' });
  const urls = (count: number) => Array.from({ length: count }, (_, index) => `example.com/${index}`);
  const bulk = () => server.api('POST', '/api/v1/shorten/bulk', { body: { urls: urls(1) } });
  try {
    const home = homePage(page);
    await pasteLines(page, urls(51), server.origin);
    await home.submit.click();
    await expect(home.url).toHaveAccessibleDescription(/1 to 50/);
    await home.url.fill(urls(50).join('\n'));
    await home.submit.click();
    await expect(page.getByText('50 of 50 shortened')).toBeVisible();

    const statuses = [];
    for (let call = 0; call < 5; call++) statuses.push((await bulk()).status);
    expect(statuses).toEqual([207, 207, 207, 207, 429]);
  } finally {
    await server.stop();
  }
});

test('the manage link is shown even when the result’s script does not arrive', async ({ page }) => {
  const home = homePage(page);
  await home.open();
  await page.route('**/*.js', (route) => route.abort());
  await home.url.fill('example.com/fragile');
  await home.submit.click();
  await expect(home.result).toContainText(/did not load.*\/-\/manage\/\w+#\w{48}/s);
});
