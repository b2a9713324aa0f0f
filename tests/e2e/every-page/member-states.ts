import type { Page } from '@playwright/test';
import { workspaceOn, type ROLES } from '../../support/clients/workspaces';
import type { Sites } from './sites';
import { press, submit, openDetails, type States } from './state';

/** Signs the page in to a new workspace that has members, and a link under `code`. */
export function asMember(role: (typeof ROLES)[number], { name = 'Corner Cafe', code = '' } = {}) {
  return async (page: Page, { busy }: Sites): Promise<void> => {
    const team = await workspaceOn(busy, { name });
    const members = [
      { group: 'marketing', role: 'viewer' },
      { email: `${'w'.repeat(60)}@cafe.example`, role: 'editor' },
    ];
    await busy.api('PATCH', team.path, { token: team.firstKey, body: { members } });
    if (code) await team.shorten({ customAlias: code, title: 'Lunch', tags: ['print'] });
    const form = { key: team.keys[role] };
    await page.request.post(`${busy.origin}/-/sign-in?/key`, {
      form,
      headers: { origin: busy.origin },
      maxRedirects: 0,
    });
  };
}

/** Signs the page in to a workspace whose tag has clicks, with a new key of this role. */
function withReport(role: 'owner' | 'reporter') {
  return async (page: Page, { busy }: Sites): Promise<void> => {
    const team = await workspaceOn(busy);
    const url = `https://cafe.example/menu?utm_source=poster&utm_campaign=spring&id=${'w'.repeat(200)}`;
    const { code } = await team.shorten({ url, title: 'Spring menu', tags: ['spring'] });
    for (const host of ['l.facebook.com', 'm.facebook.com', 'news.example'])
      await busy.visit(`/${code}?utm_source=letter`, { headers: { referer: `https://${host}/` } });
    await busy.flush();
    const body = { name: 'Client', role, tag: role === 'reporter' ? 'spring' : null };
    const { key } = (await busy.api('POST', `${team.path}/keys`, { token: team.firstKey, body })).body.data;
    await page.request.post(`${busy.origin}/-/sign-in?/key`, {
      form: { key },
      headers: { origin: busy.origin },
      maxRedirects: 0,
    });
  };
}

/** Further states of pages that strangers see too. */
export const AS_MEMBER: States = {
  '/': {
    'in a workspace': {
      prepare: asMember('editor', { name: 'W'.repeat(100) }),
      act: (page) => submit(page, 'Long URL', 'cafe.example/lunch'),
      shows: 'no token to keep',
    },
    'as a viewer': { prepare: asMember('viewer'), shows: 'You are a viewer' },
  },
  '/-/manage/[code]': {
    'as a viewer': {
      code: 'team-lunch',
      prepare: asMember('viewer', { code: 'team-lunch' }),
      shows: 'As a viewer',
    },
  },
  '/-/stats': {
    shared: {
      path: '/-/stats?tag=spring',
      prepare: withReport('owner'),
      async act(page) {
        await openDetails(page);
        await submit(page, 'Who is it for?', 'The board');
      },
      shows: 'Copy this link now',
    },
    'as a reporter': {
      prepare: withReport('reporter'),
      act: (page) => openDetails(page),
      shows: 'l.facebook.com',
    },
  },
  '/-/saved': {
    'kept in a workspace': {
      async prepare(page, { busy }) {
        await page.goto(`${busy.origin}/-/about`);
        const link = await busy.shorten();
        await page.evaluate(
          (each) => localStorage.setItem(`shrink:saved:1:${each.code}`, JSON.stringify(each)),
          link,
        );
      },
      async act(page) {
        await press(page, 'Keep these links');
        await page.getByRole('link', { name: 'Settings' }).waitFor();
      },
      shows: 'Moved 1 of 1 link',
    },
  },
};

export const MEMBER_STATES: States = {
  '/-/sign-in': {
    'wrong key': { path: '/-/sign-in#shk_wrong', shows: 'This key is wrong' },
    'provider down': {
      path: '/-/sign-in?problem=down',
      act: (page) => openDetails(page),
      shows: 'did not answer',
    },
    workspaces: {
      prepare: asMember('editor'),
      act: (page) => page.getByLabel('Leave Corner').click(),
      shows: 'forgets its key',
    },
  },
  '/-/workspace': {
    'new key': {
      prepare: asMember('owner'),
      act: (page) => submit(page, 'New key’s name', 'Till'),
      shows: 'shown this once',
    },
    'old key': {
      signedIn: true,
      prepare: asMember('owner'),
      async act(page) {
        await page.getByText('Keep an old key').click();
        await page.getByLabel('Old key').fill('short');
        await submit(page, 'New key’s name', 'YOURLS');
      },
      shows: 'The secret must have',
    },
    'as an editor': { prepare: asMember('editor'), shows: 'Your role is editor' },
  },
  '/-/workspace/activity': {
    list: { prepare: asMember('viewer', { code: 'team-news' }), shows: '/team-news' },
  },
  '/-/admin/workspaces': {
    'first use': { site: 'empty', signedIn: true, shows: 'No workspaces yet' },
    list: { signedIn: true, prepare: asMember('owner'), shows: 'Trusted' },
  },
};
