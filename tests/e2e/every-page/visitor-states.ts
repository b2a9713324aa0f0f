import { LONG_CODE } from './samples';
import { press, stall, submit, openDetails, type States } from './state';

/** The pages that need no token. */
export const VISITOR_STATES: States = {
  '/preview/[code]': {
    'after its end': {
      async prepare(_, { busy }) {
        await busy.shorten({
          customAlias: 'sold-out',
          max_clicks: 1,
          expired_url: 'https://cafe.example/events',
        });
        await busy.api('GET', '/api/v1/expand/sold-out');
      },
      path: '/preview/sold-out',
      shows: 'This link has ended',
    },
    plain: { shows: 'Not locked.' },
    'very long': { code: LONG_CODE, shows: 'Where this link leads' },
    rules: { code: 'app', act: (page) => openDetails(page), shows: 'How this link decides' },
    'forced, locked and international': { path: '/books', shows: 'Also written' },
    'forwarded path': { path: '/q/two%20words+', shows: 'where this very one leads' },
    'another scheme': { path: '/write/us+', shows: 'Opens a new e-mail' },
    'click limit': { path: '/invite', shows: 'only once' },
    password: { path: '/payroll', shows: 'needs a password' },
    'wrong password': {
      path: '/payroll',
      act: (page) => submit(page, 'Password', 'wrong'),
      shows: 'That is not the password.',
    },
    failure: { site: 'down', shows: 'Back in a moment' },
  },
  '/-/report/[code]': {
    form: { code: LONG_CODE, shows: 'What is wrong with it?' },
    sent: {
      code: 'books',
      async act(page) {
        await page.getByLabel('Spam').check();
        await press(page, 'Send report');
      },
      shows: 'Thank you',
    },
  },
  '/-/notice/[kind]': {
    not_found: { path: '/nothing-here', shows: 'There is no link here' },
    expired: { path: '/expired', shows: 'has expired' },
    disabled: { path: '/disabled', shows: 'is disabled' },
    banned: { path: '/banned', shows: 'was banned' },
    blocked: { path: '/blocked', shows: 'is blocked' },
    used_up: { path: '/used_up', shows: 'is used up' },
    unavailable: { site: 'down', path: '/menu', shows: 'Back in a moment' },
  },
  '/404': { plain: { shows: 'There is no link here' } },
  '/-/trending': {
    'first use': { site: 'empty', shows: 'Nothing is trending yet' },
    ranked: { shows: 'Spring menu' },
    'rate limit': {
      site: 'empty',
      async prepare(page, { empty }) {
        const headers = { 'x-forwarded-for': '203.0.113.9' };
        for (let call = 0; call < 60; call++) await empty.api('GET', '/api/v1/trending', { headers });
        await page.route('**/-/trending', (route) => route.continue({ headers }));
      },
      shows: 'cannot be shown',
    },
  },
  '/-/unshorten': {
    refusal: { act: (page) => submit(page, 'Short link', 'hello'), shows: 'not a web address' },
    loading: {
      async act(page, { shortener }) {
        await stall(page);
        await submit(page, 'Short link', `${shortener.origin}/short`);
        await page.locator('form[aria-busy=true]').waitFor();
      },
      shows: 'See where a link leads',
    },
    chain: {
      act: (page, { shortener }) => submit(page, 'Short link', `${shortener.origin}/short`),
      shows: '2 redirects',
    },
    loop: {
      act: (page, { shortener }) => submit(page, 'Short link', `${shortener.origin}/loop`),
      shows: 'go round in a circle',
    },
  },
  '/-/about': { plain: { shows: 'links@example.com' } },
  '/-/docs': {
    // Every call's card is the same component, so one is unfolded.
    plain: { act: (page) => openDetails(page, 'details:not(article ~ article *)'), shows: 'Base URL' },
  },
};
