import { workspaceOn } from '../../support/clients/workspaces';
import { startReceiver, verify, type Receiver } from '../../support/receiver';
import { startShrink, type Shrink } from '../../support/server';
import { expect, test } from '../fixtures';

let receiver: Receiver;
let server: Shrink;
test.beforeAll(async () => {
  receiver = await startReceiver();
  server = await startShrink(receiver.allowed);
});
test.afterAll(() => Promise.all([server.stop(), receiver.stop()]));

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with scripts' : 'without scripts', () => {
    test.use({ javaScriptEnabled });

    test('an owner adds a webhook, tests it, mends it, sends again and deletes it', async ({ page }) => {
      const team = await workspaceOn(server);
      const [broken, mended] = [`/broken-${team.id}`, `/mended-${team.id}`];
      receiver.answers[broken] = 500;
      const button = (name: string | RegExp) => page.getByRole('button', { name }).first();
      const shows = (text: string | RegExp) =>
        expect(page.getByText(text).filter({ visible: true }).first()).toBeVisible();
      await page.goto(`${server.origin}/-/sign-in`, { waitUntil: 'networkidle' });
      await page.getByLabel('Key').fill(team.keys.owner);
      await page.keyboard.press('Enter');
      await page.getByRole('link', { name: 'Settings' }).click();
      await page.getByRole('link', { name: 'Webhooks' }).click();

      await page.getByLabel('Receiver’s URL').fill('two words');
      await page.getByLabel('link.updated').uncheck();
      await page.keyboard.press('Enter');
      await shows('This is not a web address');
      await page.getByLabel('Receiver’s URL').fill(receiver.origin + broken);
      await button('Add webhook').click({ clickCount: javaScriptEnabled ? 2 : 1 });
      const secret = await page.getByText(/^whsec_/).innerText();
      await shows('link.created, link.deleted, link.ended, link.broken, import.finished');
      await expect(page.getByRole('button', { name: 'Send a test' })).toHaveCount(1);

      await button('Send a test').click();
      await shows('Not delivered. The receiver answered 500.');
      await shows('not <b>now</b>');
      if (javaScriptEnabled) await shows(secret);

      await page.getByText('Address and events').click();
      await page
        .getByLabel('Receiver’s URL')
        .first()
        .fill(receiver.origin + mended);
      await page.keyboard.press('Enter');
      await shows('The webhook is saved.');
      await button(/^Send again/).click();
      await shows('Delivered: the receiver answered 200');
      expect(verify(secret, receiver.at(mended)[0]!)).toMatchObject({ type: 'ping' });

      await page.getByText('Replace secret…').click();
      await button('Yes, replace secret').click();
      await expect(page.getByRole('group', { name: 'Save its secret' })).not.toContainText(secret);

      receiver.answers[mended] = 410;
      await team.shorten();
      await expect(async () => {
        await (javaScriptEnabled ? button('Refresh').click() : page.goto(page.url().split('?')[0]!));
        expect(await page.locator('main').innerText()).toContain('because the receiver answered 410');
      }).toPass();
      await button('Switch on').click();
      await shows('The webhook is switched on.');
      await page.getByText('Delete…').click();
      await button('Yes, delete').click();
      await shows('Add a webhook');
    });
  });
}
