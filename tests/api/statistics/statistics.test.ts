import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { folderForTest, shrinkForTest } from '../../support/for-test';
import { oneCountryMmdb } from '../../support/mmdb';
import { waitFor } from '../../support/processes';
import { failedStart, startShrink, type Shrink } from '../../support/server';

// These addresses only ever stand in a header. They are providers' own: country data disagree about anycast ones.
const GERMANY = '193.99.144.80';
const AMERICA = '2601::1';
const NOWHERE = '192.0.2.1';

let shrink: Shrink;
let other: Shrink;
beforeAll(async () => {
  shrink = await startShrink({ TRUST_PROXY: 'loopback', COUNTRY_HEADER: 'CF-IPCountry' });
  other = await startShrink(shrink.env, { fastPath: false });
});
afterAll(() => Promise.all([shrink.stop(), other.stop()]));

const from = (address: string, more = {}) => ({ headers: { 'x-forwarded-for': address, ...more } });
const setClocks = (time: string) => Promise.all([shrink.clock.set(time), other.clock.set(time)]);
const read = async (path: string, server = shrink) =>
  (await server.api('GET', `/api/v1/stats/${path}`)).body.data;

/** The statistics, once this many visits by people and bots have reached their hours. */
async function settled(code: string, visits: number, server = shrink) {
  const counted = async () => {
    const { clicksByDay, botClicks } = await read(code, server);
    return clicksByDay.reduce((sum: number, day: { clicks: number }) => sum + day.clicks, botClicks);
  };
  await waitFor(`${visits} visits`, async () => (await counted()) === visits);
  return read(code, server);
}

it('the fast path and the route count visitors, sources and bots into the same figures', async () => {
  await setClocks('2040-03-10T10:30:00Z');
  const { code } = await shrink.shorten();
  for (const server of [shrink, other]) {
    await server.visit(
      `/${code}?utm_source=mail&utm_campaign=spring+sale`,
      from(GERMANY, { referer: 'https://www.News.example/a?b' }),
    );
    await server.visit(`/${code}`, from(AMERICA, { 'user-agent': 'Twitterbot/1.0' }));
    await server.visit(`/${code}`, { ...from(AMERICA), method: 'HEAD' });
  }
  await shrink.visit(`/${code}`, from(GERMANY, { referer: 'https://news.example/' }));
  await shrink.visit(`/${code}`, from(AMERICA));
  await other.visit(`/${code}`, from(AMERICA));
  await other.visit(`/${code}`, from(NOWHERE, { referer: 'http://192.168.1.5/' }));

  const statistics = await settled(code, 8);
  expect(statistics).toMatchObject({
    clicks: 6,
    uniqueVisitors: 3,
    botClicks: 2,
    clicksByDay: [{ date: '2040-03-10', clicks: 6 }],
    referrers: [
      { domain: 'news.example', clicks: 3 },
      { domain: 'direct', clicks: 2 },
      { domain: 'other', clicks: 1 },
    ],
    countries: [
      { country: 'DE', clicks: 3 },
      { country: 'US', clicks: 2 },
      { country: 'unknown', clicks: 1 },
    ],
    campaigns: [{ source: 'mail', medium: null, campaign: 'spring sale', clicks: 2 }],
    lastClicked: expect.stringMatching(/^2040-03-10T10:3/),
  });
  expect(statistics.clicksByHour).toHaveLength(48);
  expect(statistics.clicksByHour[0]).toEqual({
    hour: '2040-03-10T10:00:00.000Z',
    clicks: 6,
    uniqueVisitors: 3,
    botClicks: 2,
  });
  expect((await shrink.api('GET', `/api/v1/peek/${code}`)).body.data).toMatchObject({
    clicks: 6,
    uniqueVisitors: 3,
  });
});

it('a gate counts its click once, with the referrer that the visitor arrived by', async () => {
  const { code } = await shrink.shorten({ max_clicks: 5 });
  await shrink.visit(`/preview/${code}`, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded', 'user-agent': 'curl/8' },
    body: 'referrer=https://news.example&query=utm_medium%3Dprint',
  });
  expect(await settled(code, 1)).toMatchObject({
    clicks: 1,
    referrers: [{ domain: 'news.example', clicks: 1 }],
    campaigns: [{ medium: 'print' }],
  });
});

describe('over several days', () => {
  beforeAll(async () => {
    await shrink.shorten({ customAlias: '날' });
    for (const time of ['01T23:30', '01T23:40', '02T00:10', '03T23:15', '03T23:20', '03T23:25']) {
      await setClocks(`2041-01-${time}:00Z`);
      await shrink.visit('/날', from(GERMANY));
    }
    await settled('날', 6);
  });

  it('a visitor is unique once a day, and an hour’s place is used again after 48', async () => {
    const { uniqueVisitors, clicksByDay, clicksByHour } = await read('날');
    expect(uniqueVisitors).toBe(3);
    expect(clicksByDay.map(Object.values)).toEqual([
      ['2041-01-03', 3],
      ['2041-01-02', 1],
      ['2041-01-01', 2],
    ]);
    expect(clicksByHour.map(({ clicks }: { clicks: number }) => clicks)).toEqual([
      3,
      ...Array(46).fill(0),
      1,
    ]);
  });

  it('from and to narrow the series and the totals, and not the lists', async () => {
    const narrowed = await read('날?from=2041-01-01&to=2041-01-02');
    expect(narrowed).toMatchObject({ clicks: 3, uniqueVisitors: 2, countries: [{ clicks: 6 }] });
    expect([narrowed.clicksByDay.length, narrowed.clicksByHour.length]).toEqual([2, 24]);
  });

  it('the export runs oldest first, as JSON and as CSV', async () => {
    expect(await read('날/export?from=2041-01-02')).toMatchObject({
      from: '2041-01-02',
      to: null,
      totalClicks: 4,
      clicksByDay: [{ date: '2041-01-02' }, { date: '2041-01-03' }],
    });
    const csv = await shrink.api('GET', '/api/v1/stats/날/export?format=csv&to=2041-01-02');
    expect(csv.text).toBe('date,clicks\n2041-01-01,2\n2041-01-02,1\n');
    expect(csv.headers['content-disposition']).toContain('%EB%82%A0-clicks.csv');
  });

  it.each([
    ['?from=2041-02-30', 'from'],
    ['?to=yesterday', 'to'],
    ['?from=2041-01-02&to=2041-01-01', 'from'],
    ['?form=2041-01-02', 'form'],
    ['/export?format=xml', 'format'],
  ])('%s is refused, naming %s', async (query, field) => {
    const { status, body } = await shrink.api('GET', `/api/v1/stats/날${query}`);
    expect([status, body.field]).toEqual([400, field]);
  });
});

it('a batch answers for each code, with each link’s own token', async () => {
  const [open, opened, closed] = await Promise.all(
    [false, true, true].map((private_stats) => shrink.shorten({ private_stats })),
  );
  const codes = [open.code, opened.code, closed.code, 'constructor'];
  const batch = (body: object) => shrink.api('POST', '/api/v1/stats/batch', { body });
  const { status, body } = await batch({ codes, tokens: { [opened.code]: opened.statsToken } });
  expect(status).toBe(207);
  expect(body.data).toMatchObject([
    { code: open.code, success: true, data: { clicks: 0 } },
    { success: true },
    { success: false, reason: 'token_required' },
    { success: false, reason: 'not_found' },
  ]);
  expect((await batch({ codes: Array(51).fill('a') })).body.field).toBe('codes');
  expect((await shrink.api('GET', `/api/v1/stats/${closed.code}/export`)).status).toBe(401);
});

describe('the country', () => {
  async function countriesOf(server: Shrink, ...visits: object[]) {
    const { code } = await server.shorten();
    for (const visit of visits) await server.visit(`/${code}`, visit);
    const { countries, uniqueVisitors } = await settled(code, visits.length, server);
    return { uniqueVisitors, codes: countries.map(({ country }: { country: string }) => country) };
  }
  const CLAIMS = [from(GERMANY, { 'cf-ipcountry': 'fr' }), from(AMERICA, { 'cf-ipcountry': 'XX' })];

  it('is the one that a trusted proxy names, where it names one', async () => {
    expect(await countriesOf(shrink, ...CLAIMS)).toEqual({ codes: ['FR', 'US'], uniqueVisitors: 2 });
  });

  it('and the address are not taken from anyone else', async () => {
    const direct = await shrinkForTest({ COUNTRY_HEADER: 'CF-IPCountry' });
    expect(await countriesOf(direct, ...CLAIMS)).toEqual({ codes: ['unknown'], uniqueVisitors: 1 });
  });

  it('is credited to the bundled data on the pages that show it', async () => {
    const rules = [{ when: { country: ['DE'] }, url: 'https://example.com/de' }];
    const { code } = await shrink.shorten({ rules });
    for (const path of [`/-/stats/${code}`, `/preview/${code}`]) {
      expect((await shrink.visit(path)).text).toContain('href="https://db-ip.com"');
    }
  });

  it('comes from GEOIP_DB when that is set', async () => {
    const file = join(folderForTest(), 'countries.mmdb');
    writeFileSync(file, oneCountryMmdb('IS'));
    const server = await shrinkForTest({ GEOIP_DB: file, TRUST_PROXY: 'loopback' });
    expect((await countriesOf(server, from(GERMANY), from('10.0.0.1'), from(AMERICA))).codes).toEqual([
      'unknown',
      'IS',
    ]);
    expect((await server.visit(`/-/stats/${(await server.shorten()).code}`)).text).not.toContain('DB-IP');
    writeFileSync(file, 'not a database');
    expect((await failedStart({ GEOIP_DB: file })).output).toMatch(/^The setting GEOIP_DB .*\n$/);
  });
});
