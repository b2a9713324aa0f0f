import { startDestination } from '../../support/destination';
import { expect, test } from '../fixtures';

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with JavaScript' : 'without JavaScript', () => {
    test.use({ javaScriptEnabled });

    test('a preview shows the destination and its history, and only Proceed counts', async ({
      page,
      shrink,
      destination,
    }) => {
      const target = `${destination.origin}/new?a=%3Cb%3E#top`;
      const { code, manageToken: token } = await shrink.shorten({ url: 'https://example.com/old' });
      await shrink.api('PATCH', `/api/v1/links/${code}`, { token, body: { url: target, locked: true } });

      await page.goto(`/${code}+`);
      await expect(page.getByRole('region', { name: 'Destination' })).toContainText(target);
      await expect(page.locator('strong')).toHaveText(['127.0.0.1', 'example.com']);
      await expect(page.getByRole('region', { name: 'History' })).toContainText('https://example.com/old');
      await expect(page.getByRole('region', { name: 'About this link' })).toContainText(
        /Never\s*Clicks\s*0\s*Unique visitors\s*0\s*See its statistics\s*Locked/,
      );
      await expect(page.locator('script')).toHaveAttribute('src', '/-/local-times.js');

      await page.goto(`/preview/${code}`);
      await page.getByRole('button', { name: 'Proceed' }).click();
      await expect(page).toHaveURL(target);
      await expect.poll(() => shrink.clicks(code)).toBe(1);
    });

    test('a password page keeps the query and the referrer through a wrong guess', async ({
      page,
      shrink,
      destination,
    }) => {
      const { shortUrl, code } = await shrink.shorten({
        url: `${destination.origin}/secret?a=1#top`,
        password: ' öpen sesame ',
        forward_query: true,
      });
      const blog = await startDestination((_request, response) => {
        response.writeHead(200, { 'content-type': 'text/html', 'referrer-policy': 'unsafe-url' });
        response.end(`<a href="${shortUrl}?/x&my%20key=a%3Db">Read</a>`);
      });
      await page.goto(`${blog.origin}/private/post`);
      await page.getByRole('link').click();
      await blog.stop();

      const password = page.getByLabel('Password');
      await expect(password).toBeFocused();
      await password.fill('wrong');
      await password.press('Enter');
      await expect(password).toHaveAccessibleDescription('That is not the password.');
      await expect(password).toHaveValue('');
      await expect(page.locator('[name=referrer]')).toHaveValue(blog.origin);
      expect(await page.content()).not.toContain('/secret');

      await password.fill(' öpen sesame ');
      await password.press('Enter');
      await expect(page).toHaveURL(`${destination.origin}/secret?a=1&/x&my%20key=a%3Db#top`);
      await expect.poll(() => shrink.clicks(code)).toBe(1);
    });

    test('a one-click link survives being looked at, and opens once', async ({
      page,
      context,
      shrink,
      destination,
    }) => {
      const { shortUrl } = await shrink.shorten({ url: `${destination.origin}/once`, max_clicks: 1 });
      const late = await context.newPage();
      await late.goto(shortUrl);
      await page.goto(shortUrl);
      await expect(page.getByRole('region', { name: 'Destination' })).toContainText('only once');
      expect(await page.content()).not.toContain(destination.origin);

      await page.getByRole('button', { name: 'Proceed' }).click();
      await expect(page).toHaveURL(`${destination.origin}/once`);
      await late.getByRole('button', { name: 'Proceed' }).click();
      await expect(late.getByRole('heading')).toContainText(/used up/);
    });
  });
}

test('a forced preview spells an international host both ways, and keeps private clicks private', async ({
  page,
  shrink,
}) => {
  const link = await shrink.shorten({
    url: 'https://bücher.example/',
    force_preview: true,
    private_stats: true,
  });
  await page.goto(link.shortUrl);
  await expect(page.locator('strong')).toHaveText('xn--bcher-kva.example');
  await expect(page.getByRole('region', { name: 'Destination' })).toContainText('bücher.example');
  await expect(page.getByRole('region', { name: 'About this link' })).toContainText(
    /Clicks\s*Private\s*Unique visitors\s*Private\s*Not locked/,
  );
});

for (const [javaScriptEnabled, expiry, rule] of [
  [true, '1 Jan 2099, 17:30 GMT+5:30', 'It is 1 Jan 2098, 05:30 GMT+5:30 or later'],
  [false, '1 Jan 2099, 12:00 UTC', 'It is 1 January 2098, 00:00 (UTC) or later'],
] as const) {
  test.describe(() => {
    test.use({ javaScriptEnabled, timezoneId: 'Asia/Kolkata' });

    test(`times are in ${javaScriptEnabled ? 'the visitor’s zone' : 'UTC without JavaScript'}`, async ({
      page,
      shrink,
    }) => {
      const rules = [{ when: { after: '2098-01-01T00:00:00Z' }, url: 'https://example.com/later' }];
      const { code } = await shrink.shorten({ expires_at: '2099-01-01T12:00:00Z', rules });
      await page.goto(`/${code}+`);
      await expect(page.getByText(expiry)).toBeVisible();
      await expect(page.getByText(rule)).toBeVisible();
    });
  });
}
