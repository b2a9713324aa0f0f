import type { Page } from '@playwright/test';
import { ADMIN_TOKEN } from '../../support/server';
import { LONG_CODE, LONG_URL } from './samples';
import type { Sites } from './sites';
import { cutOff, press, stall, submit, openDetails, type State, type States } from './state';

const WRONG_TOKEN = '0'.repeat(48);

/** The browser has saved every sample, so their pages open by themselves. */
async function saveLinks(page: Page, { busy, links }: Sites): Promise<void> {
  await page.goto(`${busy.origin}/healthz`);
  await page.evaluate(
    (all) => all.forEach((link) => localStorage.setItem(`shrink:saved:1:${link.code}`, JSON.stringify(link))),
    Object.values(links),
  );
}

function managing(code: string, shows: State['shows'], act?: (page: Page) => Promise<unknown>): State {
  return {
    code,
    prepare: saveLinks,
    async act(page) {
      await page.getByText('Saved in this browser').waitFor();
      await act?.(page);
    },
    shows,
  };
}

/** Making links, and what their tokens open. */
export const OWNER_STATES: States = {
  '/': {
    'first use': { shows: 'Options' },
    'every option, and a taken alias': {
      async act(page) {
        await page.getByLabel('Long URL').fill(LONG_URL);
        await openDetails(page);
        await submit(page, 'Alias', LONG_CODE);
        await page.getByRole('alert').first().waitFor();
        await page.getByRole('radio', { name: 'Custom' }).check();
      },
      shows: /taken/,
    },
    loading: {
      async act(page) {
        await stall(page);
        await submit(page, 'Long URL', LONG_URL);
        await page.locator('form[aria-busy=true]').waitFor();
      },
      shows: 'Options',
    },
    failure: {
      async act(page) {
        await cutOff(page);
        await submit(page, 'Long URL', LONG_URL);
      },
      shows: 'did not answer',
    },
    result: { act: (page) => submit(page, 'Long URL', LONG_URL), shows: 'Shrink another' },
    'result with a password and a limit': {
      async act(page) {
        await page.getByLabel('Long URL').fill('cafe.example/secret');
        await openDetails(page);
        await page.getByLabel('Password').fill('sesame');
        await submit(page, 'Click limit', '1');
      },
      shows: 'It can be opened only once',
    },
    'several results': {
      async act(page) {
        await page.getByLabel('Long URL').press('Shift+Enter');
        await submit(page, 'Long URL', ['Opening hours\tcafe.example/hours', LONG_URL, 'hello'].join('\n'));
      },
      shows: '2 of 3 shortened',
    },
    closed: { site: 'empty', shows: 'Only the admin creates links' },
  },
  '/-/saved': {
    'first use': { shows: 'No links yet' },
    'tokens and a question': {
      prepare: saveLinks,
      async act(page) {
        await page.getByText('20 clicks').waitFor();
        for (const choice of ['Show tokens', 'Remove from this browser']) {
          await page.getByRole('listitem', { name: 'payroll' }).getByRole('button', { name: 'More' }).click();
          await press(page, choice);
        }
      },
      shows: 'this browser forgets its token',
    },
    'no matches': {
      prepare: saveLinks,
      act: (page) => submit(page, 'Search', 'winter'),
      shows: 'No link matches',
    },
    failure: {
      prepare: (page, sites) => Promise.all([saveLinks(page, sites), cutOff(page)]),
      shows: 'Clicks could not be read',
    },
  },
  '/-/manage/[code]': {
    'wrong token': {
      code: LONG_CODE,
      act: (page) => submit(page, 'Manage token', WRONG_TOKEN),
      shows: 'does not belong',
    },
    saved: managing('menu', 'no changes to save', (page) => press(page, 'Save changes')),
    'very long, unfolded': managing(LONG_CODE, 'Yes, lock for good', (page) => openDetails(page)),
    'rules, tried and refused': managing('app', 'This visitor goes to', async (page) => {
      await page.getByLabel('Send share B to').fill('hello');
      await press(page, 'Save changes');
      await page.locator('[aria-invalid=true]').waitFor();
      await page.locator('summary').getByText('Try a visitor').click();
      await press(page, /Add a condition/);
    }),
    'another edit': {
      code: 'contested',
      signedIn: true,
      prepare: (_page, { busy }) => busy.shorten({ customAlias: 'contested' }),
      async act(page, { busy }) {
        await busy.api('PATCH', '/api/v1/links/contested', {
          token: ADMIN_TOKEN,
          body: { url: 'cafe.example/theirs' },
        });
        await submit(page, 'Destination', 'cafe.example/mine');
      },
      shows: 'Another edit has changed',
    },
    locked: managing('books', 'Frozen by the lock.'),
    expired: managing('expired', 'Give it a new expiry'),
    failure: managing('disabled', 'did not answer', async (page) => {
      await cutOff(page);
      await press(page, 'Enable');
    }),
    deleted: {
      code: 'mistake',
      signedIn: true,
      prepare: (_page, { busy }) => busy.shorten({ customAlias: 'mistake' }),
      async act(page) {
        await openDetails(page);
        await press(page, 'Yes, delete');
      },
      shows: 'leads nowhere now',
    },
  },
  '/-/stats': {
    server: { signedIn: true, shows: 'Top links' },
    'no matches': {
      signedIn: true,
      path: '/-/stats?tag=nothing&period=12m',
      shows: 'No clicks in this period',
    },
    'bad range': {
      signedIn: true,
      path: '/-/stats?from=2030-02-01&to=2030-01-01',
      shows: 'must not be later',
    },
    'signed out': { shows: 'These statistics are private' },
  },
  '/-/stats/[code]': {
    clicks: { shows: /^Live$/ },
    'very long': { code: LONG_CODE, shows: /^Live$/ },
    rules: { path: '/-/stats/app?period=24h', shows: 'Destinations' },
    'no clicks': { code: 'payroll', prepare: saveLinks, shows: 'No clicks yet' },
    loading: {
      async act(page) {
        await page.route('**/analytics*', () => undefined);
        await page.getByRole('link', { name: '7 days' }).click();
        await page.locator('section[aria-busy=true]').waitFor();
      },
      shows: 'Sources',
    },
    reconnecting: { prepare: cutOff, shows: 'Reconnecting' },
    'wrong token': {
      code: 'payroll',
      act: (page) => submit(page, 'Token', WRONG_TOKEN),
      shows: 'does not belong',
    },
    unknown: { code: 'nothing-here', shows: 'There is no such link' },
  },
};
