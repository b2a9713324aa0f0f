import { expect, test } from '../fixtures';

test.use({ viewport: { width: 360, height: 740 }, locale: 'de-AT' });
// The rules see the browser's German, whatever language was chosen for the page.
test.beforeEach(({ context, shrink }) =>
  context.addCookies([{ name: 'shrink_language', value: 'en', url: shrink.origin }]),
);

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('the preview of a dynamic link shows every way, the one taken, and the earlier rules', async ({
    page,
    shrink,
    destination: { origin },
  }) => {
    const { code, manageToken: token } = await shrink.shorten({
      url: `${origin}/rest`,
      forward_query: true,
      rules: [{ when: { country: ['JP'] }, url: `${origin}/japan` }],
    });
    const rules = [
      { when: { language: ['de'], query: { name: 'v', equals: '<b>' } }, url: `${origin}/bold` },
      { when: { language: ['de'] }, url: `${origin}/german` },
      {
        split: [
          { url: `${origin}/a`, weight: 3 },
          { url: `${origin}/b`, weight: 1 },
        ],
      },
    ];
    await shrink.api('PATCH', `/api/v1/links/${code}`, { token, body: { rules, locked: true } });

    await page.goto(`/preview/${code}?v=1`);
    await expect(page.getByText('Dynamic link.')).toBeVisible();
    const flow = page.getByRole('region', { name: 'How this link decides' });
    await expect(flow.locator('ol > li')).toHaveText([
      /If both are true.*German\s*Yes.*“\?v=<b>”\s*No.*\/bold\s*$/s,
      /Otherwise, if.*German\s*Yes.*\/german\s*You would land here/s,
      /Everyone else.*75%.*\/a.*25%.*\/b.*an earlier rule comes first/s,
      /Fallback.*\/rest\s*Never reached: rule 3/s,
    ]);
    await expect(flow.locator('strong')).toHaveText(Array<string>(5).fill('127.0.0.1'));
    await expect(page.getByText('Nobody can change this link’s destination or its rules.')).toBeVisible();

    const history = page.getByRole('region', { name: 'History' });
    await expect(history.getByText('The country is Japan')).toBeHidden();
    await history.getByText('With 1 rule').click();
    await expect(history.getByText('The country is Japan')).toBeVisible();

    await page.getByRole('button', { name: 'Proceed' }).click();
    await expect(page).toHaveURL(`${origin}/german?v=1`);
  });

  test('a link with a password or a click limit shows nothing of its rules', async ({ page, shrink }) => {
    const rules = [{ when: { country: ['JP'] }, url: 'https://secret.example/' }];
    for (const gate of [{ password: 'open sesame' }, { max_clicks: 5 }]) {
      const { code } = await shrink.shorten({ url: 'https://example.com/', rules, ...gate });
      await page.goto(`/preview/${code}`);
      await expect(page.getByText('The destination is hidden')).toBeVisible();
      expect(await page.content()).not.toMatch(/secret\.example|Japan|Dynamic|How this link decides/);
    }
  });
});

test('twenty rules with long URLs fit a phone, keep each host whole, and expand by keyboard', async ({
  page,
  shrink,
}) => {
  const host = `bank.example.${'w'.repeat(60)}.example.com`;
  const rules = Array.from({ length: 20 }, (_, index) => ({
    when: { query: { name: 'v', equals: `${index}${'w'.repeat(60)}` } },
    url: `https://${host}/${'w'.repeat(500)}/end${index}`,
  }));
  const { code } = await shrink.shorten({ url: 'https://example.com/', rules });
  await page.goto(`/preview/${code}`);
  await expect(page.locator('summary strong')).toHaveText(Array<string>(20).fill(host));
  await expect(page.locator('[aria-current=step]')).toContainText(/Fallback.*You would land here/s);

  await expect(page.getByText('/end19')).toBeHidden();
  await page.locator('summary').last().press('Enter');
  await expect(page.getByText('/end19')).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('a rule whose date has passed is marked as no longer reached', async ({ page, shrink }) => {
  const rules = [{ when: { before: '2020-01-01T00:00:00Z' }, url: 'https://example.com/sale' }];
  const { code } = await shrink.shorten({ url: 'https://example.com/', rules });
  await page.goto(`/preview/${code}`);
  await expect(page.getByRole('listitem').filter({ hasText: 'Rule 1' })).toContainText(
    /before 1 January 2020, 00:00 \(UTC\)\s*No.*No longer reached/s,
  );
});

test('the statistics count clicks for each destination', async ({ page, shrink }) => {
  const rules = [{ when: { query: { name: 'b' } }, url: 'https://example.com/b' }];
  const { code } = await shrink.shorten({ url: 'https://example.com/a', rules });
  for (const query of ['?b', '?b', '?b', '']) await shrink.visit(`/${code}${query}`);
  await expect.poll(() => shrink.clicks(code)).toBe(4);

  await page.goto(`/-/stats/${code}`);
  await expect(page.getByRole('table', { name: 'Destinations' }).locator('tbody tr')).toHaveText([
    /example\.com\/b\s*3\s*75%/,
    /example\.com\/a\s*1\s*25%/,
  ]);
});

test('unshorten says that a link of this server is dynamic, and leads to its rules', async ({
  page,
  shrink,
  destination: { origin },
}) => {
  const rules = [{ when: { language: ['de'] }, url: `${origin}/german` }];
  const { shortUrl } = await shrink.shorten({ url: `${origin}/rest`, rules });
  await page.goto('/-/unshorten');
  await page.getByLabel('Short link', { exact: true }).fill(shortUrl);
  await page.keyboard.press('Enter');
  await expect(page.getByText('Step 1 is a dynamic link')).toBeVisible();
  await page.getByRole('link', { name: 'See its rules' }).click();
  await expect(page.locator('[aria-current=step]')).toContainText(`${origin}/german`);
});
