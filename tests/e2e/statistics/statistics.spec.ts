import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { ADMIN_TOKEN } from '../../support/server';
import { expect, test } from '../fixtures';
import { homePage } from '../home-page';

function statisticsPage(page: Page) {
  const periods = page.getByRole('navigation', { name: 'Period' });
  return {
    figure: (name: string) => page.locator(`dt:text-is("${name}") + dd`),
    bars: page.getByRole('list', { name: /^Clicks per/ }).getByRole('img'),
    rows: (name: string) => page.getByRole('table', { name }).locator('tbody tr'),
    token: page.getByLabel('Token', { exact: true }),
    choose: (name: string) => periods.getByText(name).click(),
    async download(format: string): Promise<string> {
      const [file] = await Promise.all([
        page.waitForEvent('download'),
        page.getByLabel(`Download ${format}`).click(),
      ]);
      return readFile(await file.path(), 'utf8');
    },
  };
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled, viewport: { width: 360, height: 740 } });

    test('a visitor comes from the preview, reads the figures, changes the period and downloads', async ({
      page,
      shrink,
    }) => {
      const { code } = await shrink.shorten({ url: `https://example.com/${'w'.repeat(500)}` });
      const headers = { referer: 'https://news.example/story' };
      await shrink.visit(`/${code}?utm_source=<b>mail</b>&utm_campaign=spring`, { headers });
      await shrink.visit(`/${code}`, { headers });
      await shrink.visit(`/${code}`);
      await expect.poll(() => shrink.clicks(code)).toBe(3);

      const stats = statisticsPage(page);
      await page.goto(`/preview/${code}`);
      await expect(stats.figure('Unique visitors')).toHaveText('1');
      await page.getByRole('link', { name: 'See its statistics' }).click();
      await expect(stats.figure('Clicks')).toHaveText('3');
      await expect(stats.bars).toHaveCount(30);
      await expect(stats.bars.first()).toHaveAccessibleName(/: 0 clicks$/);
      await stats.bars.last().hover();
      await expect(stats.bars.last().getByText('3 clicks')).toBeVisible();
      await expect(stats.rows('Sources')).toHaveText([/news.example\s*2\s*67%/, /Direct/]);
      await expect(stats.rows('Campaigns')).toHaveText([/spring\s*<b>mail<\/b>/]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

      await stats.choose('Today');
      await expect(page).toHaveURL(/period=today$/);
      await expect(page.getByRole('list', { name: 'Clicks per hour' })).toBeVisible();
      await expect(stats.figure('Unique visitors')).toHaveText('1');
      expect(await stats.download('CSV')).toMatch(/day,[\d-]{10},3,1\s[^]*referrer,news.example,2/);

      await page.getByLabel('From').fill('2020-01-01');
      await page.getByLabel('To', { exact: true }).fill('2020-01-10');
      await page.getByRole('button', { name: 'Show' }).click();
      await expect(page).toHaveURL(/\?from=2020-01-01&to=2020-01-10$/);
      await expect(stats.bars).toHaveCount(10);
      await expect(page.getByRole('heading', { name: /Sources|Campaigns|Countries|Scans/ })).toHaveCount(0);
      await page.getByLabel('From').fill('2020-02-01');
      await page.getByRole('button', { name: 'Show' }).click();
      await expect(page.getByLabel('From')).toHaveAccessibleDescription(/must not be later/);
      await page.goBack();
      await expect(stats.bars).toHaveCount(10);
    });

    test('private statistics open with the token, which enters no address', async ({ page, shrink }) => {
      const link = await shrink.shorten({ url: 'https://example.com/secret', private_stats: true });
      const requested: string[] = [];
      page.on('request', (request) => requested.push(request.url()));
      const stats = statisticsPage(page);
      await page.goto(`/-/stats/${link.code}`, { waitUntil: 'networkidle' });
      await stats.token.fill('0'.repeat(48));
      await stats.token.press('Enter');
      await expect(stats.token).toHaveAccessibleDescription(/does not belong/);
      expect(await page.content()).not.toContain('example.com/secret');

      await stats.token.fill(link.statsToken);
      await stats.token.press('Enter');
      await expect(page.getByText('No clicks yet')).toBeVisible();
      await stats.choose('7 days');
      await expect(page).toHaveURL(/period=7d$/);
      await expect(stats.bars).toHaveCount(7);
      expect(JSON.parse(await stats.download('JSON')).data).toMatchObject({
        clicks: 0,
        series: { length: 7 },
      });

      await page.goto(`/-/manage/${link.code}`, { waitUntil: 'networkidle' });
      await page.getByLabel('Manage token').fill(link.manageToken);
      await page.getByLabel('Manage token').press('Enter');
      await page.getByRole('button', { name: 'Statistics', exact: true }).click();
      await expect(stats.bars).toHaveCount(30);
      expect(requested.join()).not.toMatch(new RegExp(`${link.statsToken}|${link.manageToken}`));
    });
  });
}

test('the page follows clicks live, keeps the chart in place, keeps the focus, and says when the link goes', async ({
  page,
  shrink,
}) => {
  const { code, statsToken, manageToken } = await shrink.shorten({ private_stats: true });
  const stats = statisticsPage(page);
  await page.goto(`/-/stats/${code}#${statsToken}`);
  await expect(page.getByText('Live', { exact: true })).toBeVisible();
  await expect(page).toHaveURL(`/-/stats/${code}`);
  await stats.bars.last().focus();
  const firstBar = await stats.bars.first().boundingBox();

  await shrink.visit(`/${code}`);
  await expect(stats.figure('Clicks')).toHaveText('1');
  await expect(stats.bars.last().getByText('1 click')).toBeVisible();
  expect(await stats.bars.first().boundingBox()).toEqual(firstBar);
  await page.keyboard.press('ArrowLeft');
  await expect(stats.bars.nth(28)).toBeFocused();

  await shrink.api('DELETE', `/api/v1/links/${code}`, { token: manageToken });
  await expect(page.getByRole('heading', { name: 'There is no such link' })).toBeVisible();
  expect((await page.reload())?.status()).toBe(404);
});

test('the result card leads to the statistics', async ({ page, context }) => {
  const home = homePage(page);
  await home.open();
  await home.shorten('example.com/new');
  const [opened] = await Promise.all([
    context.waitForEvent('page'),
    home.result.getByRole('link', { name: 'Statistics' }).click(),
  ]);
  await expect(opened.getByText('No clicks yet')).toBeVisible();
});

test('saved links show their clicks, 50 to a call, and their tokens open the statistics', async ({
  page,
  shrink,
}) => {
  const links = [];
  for (let count = 0; count < 50; count++) links.push(await shrink.shorten());
  const gone = await shrink.shorten();
  const early = await shrink.shorten({ starts_at: '2999-01-01T00:00:00Z' });
  const secret = await shrink.shorten({ private_stats: true });
  await shrink.api('DELETE', `/api/v1/links/${gone.code}`, { token: gone.manageToken });
  await shrink.visit(`/${secret.code}`);
  const read = () => shrink.api('GET', `/api/v1/stats/${secret.code}`, { token: secret.statsToken });
  await expect.poll(async () => (await read()).body.data.clicks).toBe(1);
  await page.addInitScript(
    (all) => all.forEach((link) => localStorage.setItem(`shrink:saved:1:${link.code}`, JSON.stringify(link))),
    [...links, gone, early, secret],
  );
  const batches: number[] = [];
  page.on(
    'request',
    (request) => request.url().endsWith('/batch') && batches.push(request.postDataJSON().codes.length),
  );

  const row = (name: string) => page.getByRole('listitem', { name });
  await page.goto('/-/saved');
  await expect(row(gone.code)).toContainText('This link is gone');
  await page.getByRole('button', { name: 'Show more' }).click();
  await expect(row(links[0].code)).toContainText('0 clicks');
  expect(batches).toEqual([50, 3]);

  await row(secret.code).getByRole('link', { name: '1 click' }).click();
  await expect(statisticsPage(page).figure('Clicks')).toHaveText('1');
  await page.goto(`/-/stats/${early.code}`);
  await expect(page.getByText('No clicks yet')).toBeVisible();
});

test('a token in the fragment opens what public statistics hide, and a phone shows each destination whole', async ({
  page,
  shrink,
}) => {
  const at = (end: string) => `https://shop.example.com/collections/spring/products/${end}`;
  const rules = [{ when: { query: { name: 'b' } }, url: at('blue') }];
  const { code, manageToken } = await shrink.shorten({ url: at('red'), rules });
  for (const query of ['', '?b']) await shrink.visit(`/${code}${query}`);
  await expect.poll(() => shrink.clicks(code)).toBe(2);
  await shrink.api('PATCH', `/api/v1/links/${code}`, { token: manageToken, body: { password: 'sesame' } });

  const stats = statisticsPage(page);
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto(`/-/stats/${code}#${manageToken}`);
  await expect(stats.rows('Destinations')).toHaveCount(2);
  await expect(page).toHaveURL(`/-/stats/${code}`);
  const cut = (names: Element[]) => names.filter((name) => name.scrollWidth > name.clientWidth).length;
  expect(await stats.rows('Destinations').locator('span:has(bdi)').evaluateAll(cut)).toBe(0);

  await page.goto('/healthz');
  await page.goto(`/-/stats/${code}#${'0'.repeat(48)}`);
  await expect(stats.token).toHaveAccessibleDescription(/does not belong/);
  await expect(page.getByRole('heading', { name: 'This token does not fit' })).toBeVisible();
});

test('the same page adds up a tag, live, and leads to a link with its scans, map and changes', async ({
  page,
  shrink,
}) => {
  const { code, manageToken } = await shrink.shorten({ tags: ['poster'] });
  await shrink.shorten({ tags: ['poster'] });
  const stats = statisticsPage(page);
  await page.goto('/-/stats?tag=poster');
  await expect(page.getByRole('heading', { name: 'These statistics are private' })).toBeVisible();

  await page.request.post('/-/admin?/signIn', {
    form: { token: ADMIN_TOKEN },
    headers: { origin: shrink.origin },
    maxRedirects: 0,
  });
  await page.reload();
  await expect(page.getByText('Live', { exact: true })).toBeVisible();
  await shrink.visit(`/${code}?_qr`, { headers: { referer: 'https://l.facebook.com/' } });
  await expect(stats.figure('QR scans')).toHaveText('1');
  await expect(stats.rows('Sources')).toHaveText([/Facebook/]);
  await stats.rows('Sources').getByText('Facebook', { exact: true }).click();
  await expect(stats.rows('Sources').getByText('l.facebook.com')).toBeVisible();
  await expect
    .poll(() => page.locator('use[href$="#world"]').evaluate((map: SVGUseElement) => map.getBBox().width))
    .toBeGreaterThan(1000);

  await shrink.api('PATCH', `/api/v1/links/${code}`, {
    token: manageToken,
    body: { url: 'https://example.com/new' },
  });
  await stats.choose('7 days');
  await expect(stats.bars).toHaveCount(7);
  await expect(page).toHaveURL(/tag=poster.*period=7d/);
  await stats.rows('Top links').getByRole('link').click();
  await expect(page).toHaveURL(`/-/stats/${code}?period=7d`);
  await expect(stats.bars.last()).toHaveAccessibleName(/1 click. The destination changed/);
});
