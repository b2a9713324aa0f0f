import type { Page } from '@playwright/test';
import { workspaceOn } from '../../support/clients/workspaces';
import type { Shrink } from '../../support/server';
import { expect } from '../fixtures';
import { LONG_URL } from './samples';
import type { Sites } from './sites';
import { cutOff, press, stall, submit, type State, type States } from './state';

type Team = Awaited<ReturnType<typeof workspaceOn>>;

let filled: Promise<Team> | undefined;
let checked: Promise<Team> | undefined;

/** Its codes stay clear of the samples, and its clicks lie on several days. */
async function fill(shrink: Shrink): Promise<Team> {
  const team = await workspaceOn(shrink, { name: 'Harbour Cafe' });
  const links = {
    ['v'.repeat(64)]: { url: LONG_URL, title: 'v'.repeat(200), tags: ['v'.repeat(50), 'a', 'b', 'c', 'd'] },
    summer: { url: 'https://cafe.example/events/summer?utm_source=poster', ttl_seconds: 90 * 86_400 },
    'jobs/cook': { url: 'https://cafe.example/jobs/cook', title: 'We need a cook', tags: ['hiring'] },
    wine: { url: 'https://cafe.example/wine', title: 'Wine list', tags: ['tables', 'autumn'] },
  };
  for (const [customAlias, fields] of Object.entries(links)) await team.shorten({ customAlias, ...fields });
  await team.call('PATCH', 'links/summer', { enabled: false });
  const DAYS = 9;
  await shrink.clock.advance(-DAYS * 86_400_000);
  for (let day = 1; day <= DAYS; day++) {
    await shrink.clock.advance(86_400_000);
    await Promise.all(Array.from({ length: (day * day) % 7 }, () => shrink.visit('/wine')));
  }
  await expect.poll(async () => (await team.call('GET', 'links/wine')).body.data.clicks).toBe(19);
  return team;
}

/** A workspace that has checked its links, all of which lead to the tests' own site. */
async function check({ busy, shortener }: Sites): Promise<Team> {
  const team = await workspaceOn(busy);
  for (const path of ['/gone', '/middle']) await team.shorten({ url: shortener.origin + path });
  const { id } = (await team.call('POST', 'checks', { filter: {} })).body.data;
  const finishedAt = async () => (await team.call('GET', `checks/${id}`)).body.data.finishedAt;
  await expect.poll(finishedAt, { timeout: 25_000 }).not.toBeNull();
  return team;
}

const TEAMS = {
  filled: ({ busy }: Sites) => (filled ??= fill(busy)),
  empty: ({ busy }: Sites) => workspaceOn(busy),
  checked: (sites: Sites) => (checked ??= check(sites)),
};

function as(role: keyof Team['keys'], state: State, team: keyof typeof TEAMS = 'filled'): State {
  async function prepare(page: Page, sites: Sites): Promise<void> {
    const { keys } = await TEAMS[team](sites);
    const { origin } = sites.busy;
    await page.request.post(`${origin}/-/sign-in?/key`, {
      form: { key: keys[role] },
      headers: { origin },
      maxRedirects: 0,
    });
  }
  return { ...state, prepare };
}

const select = (page: Page) => page.getByLabel('Select all on this page').check();

export const LIST_STATES: States = {
  '/-/links/trash': {
    empty: as('editor', { shows: 'The trash is empty' }, 'empty'),
    'with a link': as('owner', {
      async act(page) {
        const team = await filled!;
        const { code } = await team.shorten({ url: LONG_URL, title: 'Spring menu' });
        await team.call('DELETE', `links/${code}`);
        await page.reload();
        await page.getByText('Delete for good…').first().click();
      },
      shows: 'Empty the trash…',
    }),
  },
  '/-/links': {
    'first use': as('owner', { shows: 'No links yet' }, 'empty'),
    'with and without clicks': as('editor', { shows: '19 clicks' }),
    'a viewer, filtered': as('viewer', { path: '/-/links?tag=tables&state=active', shows: '1 match' }),
    'a creator': as('creator', { shows: 'Your role creates links' }),
    'no matches': as('editor', { path: '/-/links?search=winter', shows: 'No link matches' }),
    loading: as('editor', {
      act: (page) => stall(page).then(() => submit(page, 'Search', 'wine')),
      shows: 'Searching…',
    }),
    failure: as('editor', {
      act: (page) => cutOff(page).then(() => submit(page, 'Search', 'wine')),
      shows: 'The server did not answer',
    }),
    'a refused link, an edit and a menu': as('editor', {
      path: '/-/links?new&tag=tables',
      async act(page) {
        await submit(page, 'Destination', 'not a URL');
        await page.locator('[aria-invalid=true]').waitFor();
        await press(page, 'Edit');
        await page.getByRole('form', { name: 'Edit the link' }).waitFor();
        await press(page, 'More');
      },
      shows: 'Download QR code',
    }),
    'after a check': as('editor', { shows: '1 link is broken.' }, 'checked'),
    'moved in a check': as(
      'editor',
      { path: '/-/links?health=moved', shows: 'Use the new address for all' },
      'checked',
    ),
    selection: as('editor', { act: select, shows: '4 selected' }),
    question: as('editor', {
      act: (page) => select(page).then(() => press(page, 'Tag')),
      shows: 'Add tags to 4 links?',
    }),
  },
  '/-/links/qr': { 'a sheet': as('editor', { path: '/-/links/qr?all=on', shows: 'ZIP of PNGs' }) },
  '/-/links/changes': {
    'first use': as('editor', { shows: 'None in the last' }),
    'a preview': as('editor', {
      path: '/-/links/changes?all=on',
      async act(page) {
        await page.getByLabel('Replace', { exact: true }).fill('cafe.example');
        await page.getByLabel('With', { exact: true }).fill('harbour.example');
        await press(page, 'Preview');
      },
      shows: '3 links will be changed.',
    }),
    'an option': as('editor', {
      path: '/-/links/changes?link=wine&ask=set',
      act: (page) => page.getByRole('radio', { name: 'Expiry' }).check(),
      shows: 'For 1 selected link',
    }),
  },
  '/-/links/checks': {
    'first use': as('editor', { shows: 'None of late' }),
    'a selection and a result': as(
      'editor',
      { path: '/-/links/checks?all=on', shows: '1 broken' },
      'checked',
    ),
  },
  '/-/links/import': { 'first use': as('editor', { shows: 'Choose a file' }) },
};
