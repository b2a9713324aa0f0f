import type { Page } from '@playwright/test';
import { ADMIN_TOKEN } from '../../support/server';
import { LONG_CODE, LONG_URL } from './samples';
import { press, stall, submit, openDetails, type State, type States } from './state';

const ROWS = [
  'keyword,url,title,timestamp,ip,clicks',
  'hours,https://cafe.example/hours,Opening hours,2024-03-01 10:20:30,,7',
  'admin,https://cafe.example/admin,,2024-03-01 10:20:30,,0',
  'broken,javascript:alert(1),,2024-03-01 10:20:30,,0',
  `${LONG_CODE},${LONG_URL}3,,2024-03-01 10:20:30,,0`,
].join('\n');

function choose(page: Page, text: string): Promise<void> {
  const file = { name: `yourls_${'w'.repeat(60)}.csv`, mimeType: 'text/csv', buffer: Buffer.from(text) };
  return page.getByLabel(/^Choose .* file/).setInputFiles(file);
}

function signedIn(states: Record<string, State>): Record<string, State> {
  return Object.fromEntries(
    Object.entries(states).map(([name, state]) => [name, { ...state, signedIn: true }]),
  );
}

export const ADMIN_STATES: States = {
  '/admin': {
    'wrong token': {
      async act(page) {
        await submit(page, 'Admin token', 'wrong');
        await page.locator('[aria-invalid=true]').waitFor();
      },
      shows: 'Sign in as admin',
    },
  },
  '/-/admin': signedIn({
    'first use': { site: 'empty', shows: 'No links yet' },
    figures: { shows: 'Spring menu' },
  }),
  '/-/admin/links/trash': signedIn({ empty: { site: 'empty', shows: 'The trash is empty' } }),
  '/-/admin/links': signedIn({
    'first use': { site: 'empty', shows: 'No links yet' },
    list: { shows: 'Spring menu' },
    'no matches': { path: '/-/admin/links?search=winter', shows: 'No link matches' },
    loading: {
      path: '/-/admin/links?tag=print',
      async act(page) {
        await stall(page);
        await page.getByRole('searchbox').fill('menu');
        await page.keyboard.press('Enter');
      },
      shows: 'Searching…',
    },
    question: {
      path: '/-/admin/links?search=wwww',
      act: (page) => press(page, 'More').then(() => press(page, 'Delete…')),
      shows: 'You can undo this from the trash for 30 days.',
    },
    refusal: { path: '/-/admin/links?cursor=x', shows: 'cursor must be' },
  }),
  '/-/admin/reports': signedIn({
    'first use': { site: 'empty', shows: 'No reports are waiting' },
    queue: { act: (page) => openDetails(page), shows: 'Phishing or fraud' },
  }),
  '/-/admin/blocks': signedIn({
    'first use': { site: 'empty', shows: 'No domain is blocked' },
    added: {
      act: (page) => submit(page, 'Domain or IP address', 'spam.example'),
      shows: 'spam.example is blocked',
    },
    'no matches, and a refusal': {
      path: '/-/admin/blocks?search=winter',
      async act(page) {
        await submit(page, 'Domain or IP address', 'not a domain');
        await page.locator('[aria-invalid=true]').waitFor();
      },
      shows: 'No block matches',
    },
  }),
  '/-/admin/domains': signedIn({
    list: { shows: 'a.example' },
    'one domain': { path: '/-/admin/domains?host=a.example', shows: 'DNS record' },
    refusal: { act: (page) => submit(page, 'New domain', 'a.example/x'), shows: 'without a path' },
  }),
  '/-/admin/links/changes': signedIn({
    'a selection': { path: '/-/admin/links/changes?all=on', shows: 'For all links' },
  }),
  '/-/admin/links/checks': signedIn({
    'a selection': { path: '/-/admin/links/checks?all=on', shows: 'For all links' },
  }),
  '/-/admin/links/qr': signedIn({ 'no selection': { shows: 'Select links in the list first.' } }),
  '/-/admin/import': signedIn({
    loading: {
      async act(page) {
        await stall(page);
        await choose(page, ROWS);
      },
      shows: /^Sending yourls/,
    },
    refusal: { act: (page) => choose(page, ''), shows: 'cannot be imported' },
    'dry run': { act: (page) => choose(page, ROWS), shows: 'Dry run' },
    'unknown columns': {
      act: (page) => choose(page, 'Kurz,Ziel\nmenu,https://cafe.example/menu'),
      shows: 'Choose the columns',
    },
    backup: {
      act(page) {
        const domain = {
          host: 'restored.example',
          origin: 'https://restored.example',
          homeUrl: null,
          notFoundUrl: null,
          open: false,
          workspaces: [],
          wellKnown: {},
        };
        const lines = [{ format: 'shrink-backup', version: 2 }, { type: 'domain', domain }, { type: 'end' }];
        return choose(page, lines.map((line) => JSON.stringify(line)).join('\n'));
      },
      shows: 'It would add 0 links, 1 domain.',
    },
    'old hosts': {
      async act(page) {
        await choose(
          page,
          'Short link,Destination URL\nold-a.example/menu,https://cafe.example/a\nold-b.example/menu,https://cafe.example/b',
        );
        await page.getByLabel('Domain', { exact: true }).selectOption('Add the old hosts as domains');
      },
      shows: 'Import 2 links',
    },
    result: {
      async act(page) {
        await choose(page, ROWS);
        await press(page, 'Import 1 link');
      },
      shows: 'Imported 1 link',
    },
    'missing codes': {
      prepare: (page, { busy }) =>
        page.request.post(`${busy.origin}/api/v1/import`, {
          data: 'code,url\nintranet,file:///srv/menu.pdf',
          headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
        }),
      shows: 'still missing',
    },
  }),
};
