import type { CreatedLink } from '../../../src/lib/domain/links/responses';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';
import { expect } from '../fixtures';

const DAY_MS = 86_400_000;
const DAYS = 20;

/** The longest of everything, with nowhere to break a line. */
export const LONG_CODE = 'w'.repeat(64);
export const LONG_PATH = `/report?signature=${'w'.repeat(1000)}`;
const LONG_HOST = `${'w'.repeat(63)}.${'w'.repeat(63)}.example`;
export const LONG_URL = `https://${LONG_HOST}${LONG_PATH}`;

const RULES = [
  { when: { device: ['ios'], country: ['DE', 'AT'] }, url: 'https://apps.example/de/harbour-cafe' },
  {
    when: {
      after: '2020-01-01T00:00:00Z',
      time: { from: '22:00', to: '06:00' },
      weekday: ['sat', 'sun'],
      zone: 'Europe/Berlin',
      language: ['pt-BR'],
      referrer: [LONG_HOST],
      header: { name: 'X-Team', contains: 'blue' },
      query: { name: 'ref', equals: 'poster' },
    },
    url: LONG_URL,
  },
  {
    split: [
      { url: 'https://cafe.example/app/a', weight: 3 },
      { url: 'https://cafe.example/app/b', weight: 1 },
    ],
  },
];

const LINKS: Record<string, object> = {
  menu: { url: 'https://cafe.example/menu', title: 'Spring menu', tags: ['print', 'spring'], listed: true },
  app: { url: 'https://cafe.example/app', title: 'Get the app', rules: RULES, listed: true },
  [LONG_CODE]: { url: LONG_URL, title: 'w'.repeat(200), tags: ['w'.repeat(50)], listed: true },
  books: { url: 'https://bücher.example/neu', force_preview: true, locked: true },
  payroll: { password: 'open sesame', private_stats: true },
  invite: { max_clicks: 1 },
  expired: { ttl_seconds: 10 * 86_400 },
  used_up: { max_clicks: 1 },
  q: { url: 'https://cafe.example/search?q={path}', forward_path: true },
  'write/us': { url: 'mailto:info@cafe.example' },
  disabled: {},
  banned: {},
  blocked: { url: 'https://bank-login.example/verify' },
};

const REFERRERS = ['news.example', 'social.example', 'news.example', undefined, 'mail.example'];
const COUNTRIES = ['DE', 'US', 'DE', 'GB', 'KR', 'DE', 'US'];

async function addClicks(shrink: Shrink): Promise<void> {
  let count = 0;
  function click(path: string, site = REFERRERS[count % REFERRERS.length]) {
    const headers = {
      referer: site && `https://${site}/`,
      'x-country': COUNTRIES[count % COUNTRIES.length],
      'x-forwarded-for': `203.0.113.${count++ % 250}`,
    };
    return shrink.visit(path, { headers });
  }

  for (let day = 1; day <= DAYS; day++) {
    await shrink.clock.advance(DAY_MS);
    await Promise.all(Array.from({ length: (day * day) % 11 }, () => click('/menu')));
    await click('/menu?utm_source=newsletter&utm_medium=email&utm_campaign=spring');
    await click('/app');
  }
  await click(`/${LONG_CODE}?utm_campaign=${'w'.repeat(64)}`, LONG_HOST);
  await expect.poll(() => shrink.clicks(LONG_CODE)).toBe(1);
}

/** Links of every kind, with 20 days of clicks, edits, reports and blocks. No destination is ever asked. */
export async function addSamples(shrink: Shrink): Promise<Record<string, CreatedLink>> {
  async function call(method: string, path: string, body?: object): Promise<void> {
    const reply = await shrink.api(method, `/api/v1/${path}`, { token: ADMIN_TOKEN, body });
    expect(reply.status, reply.text).toBeLessThan(300);
  }

  await shrink.clock.advance(-DAYS * DAY_MS);
  const links: Record<string, CreatedLink> = {};
  for (const [customAlias, fields] of Object.entries(LINKS)) {
    links[customAlias] = await shrink.shorten({ customAlias, ...fields });
  }
  await addClicks(shrink);

  await call('PATCH', 'links/menu', { url: 'https://cafe.example/menus/spring?table=garden' });
  await call('PATCH', 'links/app', { url: 'https://cafe.example/download' });
  await call('PATCH', `links/${LONG_CODE}`, { url: `${LONG_URL}2` });
  await call('PATCH', 'links/disabled', { enabled: false });
  await call('POST', 'verify/used_up', {});
  await call('POST', 'domains', { origin: 'a.example', well_known: { 'assetlinks.json': [] } });
  await call('POST', 'bans/banned');
  await call('POST', 'reports/blocked', { reason: 'phishing', note: 'It asks for my bank’s password.' });
  await call('POST', `reports/${LONG_CODE}`, { reason: 'spam', note: 'w'.repeat(500) });
  await call('POST', 'blocks', { domain: 'bank-login.example', note: 'Phishing, reported twice' });
  await call('POST', 'blocks', { domain: `${'x'.repeat(63)}.example`, note: 'w'.repeat(200) });
  return links;
}
