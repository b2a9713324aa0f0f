import type { Page } from '@playwright/test';
import type { Shrink } from '../../support/server';
import { expect, test } from '../fixtures';

test.use({ timezoneId: 'Europe/Berlin' });

const EVERY_CONDITION = {
  when: {
    after: '2030-10-27T01:30:15Z',
    before: '2031-01-01T00:00:00+05:30',
    time: { from: '22:00', to: '24:00' },
    weekday: ['sun', 'mon'],
    zone: 'Asia/Kolkata',
    device: ['desktop', 'ios'],
    language: ['pt-BR', 'de'],
    country: ['DE'],
    referrer: ['example.org'],
    header: { name: 'X-Team', contains: 'blue, green' },
    query: { name: 'ref' },
  },
  url: 'https://example.com/rare',
};

async function openLink(page: Page, shrink: Shrink, rules: object[] = []) {
  const { code, manageToken: token } = await shrink.shorten({ url: 'https://example.com/home', rules });
  await page.goto(`/-/manage/${code}`, { waitUntil: 'networkidle' });
  await page.getByLabel('Manage token').fill(token);
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await button('Open').click();
  return {
    button,
    section: page.getByRole('region', { name: 'Rules', exact: true }),
    rule: (number: number) => page.getByRole('group', { name: `Rule ${number}`, exact: true }),
    savedRules: async () => (await shrink.api('GET', `/api/v1/links/${code}`, { token })).body.data.rules,
    async save() {
      await button('Save changes').click();
      await expect(page.getByText('Your changes are saved.')).toBeVisible();
    },
  };
}

test('an owner builds rules, reorders them, tries them, mends a refusal, saves and locks', async ({
  page,
  shrink,
}) => {
  const { button, section, rule, savedRules, save } = await openLink(page, shrink);
  await button('A/B test').click();
  await page.keyboard.type('not an address');
  await rule(1).getByLabel('Weight A').fill('3');
  await expect(rule(1)).toContainText('75%');

  await button('App stores').click();
  await page.keyboard.type('example.com/ios');
  await rule(2).getByLabel('Send to').fill('example.com/android');
  await rule(2).getByRole('button', { name: 'Add a condition' }).click();
  await button('Country').click();
  await page.keyboard.type('de, at');
  await button('Move rule 2 up').press('Enter');
  await expect(button('Move rule 1 up')).toBeFocused();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(button('Move rule 2 down')).toBeFocused();
  await button('Move rule 2 up').press('Enter');

  await button('Save changes').click();
  await expect(page.getByLabel('Send share B to')).toBeFocused();
  await expect(page.getByLabel('Send share B to')).toHaveAccessibleDescription(/address/);
  await button('Move rule 3 up').click();
  await expect(rule(2).getByLabel('Send share B to')).toHaveAttribute('aria-invalid', 'true');
  await button('Move rule 2 down').click();
  await page.getByLabel('Send share B to').fill('example.com/b');

  await page.locator('summary').getByText('Try a visitor').click();
  const verdict = page.getByText('This visitor goes to').first();
  await expect(verdict).toContainText('https://example.com/ios');
  await page.getByLabel('Their device').selectOption('Android');
  await expect(verdict).toContainText('https://example.com/home');
  await page.getByLabel('Their place in a split').fill('75');
  await expect(verdict).toContainText('https://example.com/b');
  await page.getByLabel('Their country').fill('at');
  await page.keyboard.press('Enter');
  await expect(verdict).toContainText('https://example.com/android');
  expect(await savedRules()).toEqual([]);

  await save();
  expect(await savedRules()).toEqual([
    { when: { device: ['android'], country: ['DE', 'AT'] }, url: 'https://example.com/android' },
    { when: { device: ['ios'] }, url: 'https://example.com/ios' },
    {
      split: [
        { url: 'https://example.com/home', weight: 3 },
        { url: 'https://example.com/b', weight: 1 },
      ],
    },
  ]);

  await page.locator('summary').getByText('Lock…').click();
  await expect(page.getByText(/Lock this link/)).toContainText('its 3 rules');
  await button('Yes, lock for good').click();
  await expect(section).toContainText('frozen');
  await expect(section).toContainText('/android');
  await expect(section.getByRole('textbox')).toHaveCount(0);
});

test('a rule from the API survives the editor, and removing the last rule clears them', async ({
  page,
  shrink,
}) => {
  const { button, rule, savedRules, save } = await openLink(page, shrink, [EVERY_CONDITION]);
  const [original] = await savedRules();
  await button('Until a date, then elsewhere').click();
  await page.keyboard.type('example.com/later');
  await rule(2).getByLabel('From this date on').fill('2031-07-01T12:00');
  await rule(1).getByLabel('Time zone').fill('Mars/Olympus');
  await button('Save changes').click();
  await expect(rule(1).getByLabel('Time zone')).toBeFocused();
  await rule(1).getByLabel('Time zone').fill(original.when.zone);
  await save();
  expect(await savedRules()).toEqual([
    original,
    { when: { after: '2031-07-01T10:00:00.000Z' }, url: 'https://example.com/later' },
  ]);

  await button('Remove rule 2').click();
  await button('Remove rule 1').click();
  await expect(button('Add a rule')).toBeFocused();
  await button('Save changes').click();
  await expect.poll(savedRules).toEqual([]);
});

test('countries and languages are picked by name, with the mouse or the keyboard', async ({
  page,
  shrink,
}) => {
  const { savedRules, save } = await openLink(page, shrink, [EVERY_CONDITION]);
  for (const label of ['United Kingdom', 'Germany'])
    await page.getByLabel('Add a country').selectOption({ label });
  await expect(page.getByLabel('Countries')).toHaveAccessibleDescription('Germany, United Kingdom');
  await page.getByLabel('Add a language').pressSequentially('Korean');
  await page.keyboard.press('Enter');
  await save();
  expect(await savedRules()).toMatchObject([
    { when: { country: ['DE', 'GB'], language: ['pt-BR', 'de', 'ko'] } },
  ]);
});

test('of two tabs that save rules, the second is shown the first one’s', async ({
  page,
  context,
  shrink,
}) => {
  const { button, rule, savedRules } = await openLink(page, shrink, [EVERY_CONDITION]);
  const other = await context.newPage();
  await other.goto(page.url(), { waitUntil: 'networkidle' });
  await other.getByLabel('Manage token').fill(await page.locator('#edit-link [name=token]').inputValue());
  await other.keyboard.press('Enter');
  await other.getByLabel('Send to').fill('example.com/first');
  await other.keyboard.press('Enter');
  await expect(other.getByText('Your changes are saved.')).toBeVisible();

  await rule(1).getByLabel('Send to').fill('example.com/second');
  await button('Save changes').click();
  await expect(page.getByRole('region', { name: 'Another edit' })).toContainText('example.com/first');
  expect(await savedRules()).toMatchObject([{ url: 'https://example.com/first' }]);
  await button('Save mine over it').click();
  await expect.poll(savedRules).toMatchObject([{ url: 'https://example.com/second' }]);
});

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('the rules are shown, and saving another field leaves them alone', async ({ page, shrink }) => {
    const { section, savedRules, save } = await openLink(page, shrink, [EVERY_CONDITION]);
    const before = await savedRules();
    await expect(section).toContainText('needs JavaScript');
    await expect(section).toContainText('/rare');
    await page.getByLabel('Destination', { exact: true }).fill('example.com/new');
    await save();
    expect(await savedRules()).toEqual(before);
  });
});
