import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { isoDate } from '$lib/domain/time';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

const DUMP = readFileSync(new URL('../../unit/transfer/dumps/default.sql', import.meta.url));
const send = async (shrink: Shrink, body: string | Buffer, query = '') =>
  (await shrink.api('POST', `/api/v1/import${query}`, { body, token: ADMIN_TOKEN })).body.data;
const read = async (shrink: Shrink, route: string) =>
  (await shrink.api('GET', `/api/v1/${route}`, { token: ADMIN_TOKEN })).body.data;

it('makes days, countries and referrers of a dump’s log, and keeps nothing of its visitors', async () => {
  const shrink = await shrinkForTest({ TIME_ZONE: 'Europe/Berlin' });
  await shrink.shorten({ customAlias: 'Lunch', url: 'https://example.com/a-strangers' });
  expect(await send(shrink, DUMP, '?dry_run=true')).toMatchObject({ imported: 2, clicks: 6 });
  expect(await send(shrink, gzipSync(DUMP))).toMatchObject({
    format: 'yourls-dump',
    imported: 2,
    clicks: 6,
    skippedCount: 1,
  });
  expect(await read(shrink, 'stats/lunch')).toMatchObject({
    clicks: 6,
    clicksByDay: ['2022-07-04', '2022-06-02', '2022-06-01'].map((date) => ({ date, clicks: 1 })),
    referrers: ['direct', 'l.facebook.com', 'news.example'].map((domain) => ({ domain, clicks: 1 })),
    countries: ['DE', 'US', 'unknown'].map((country) => ({ country, clicks: 1 })),
    lastClicked: '2022-07-04T12:00:00.000Z',
  });
  expect((await read(shrink, 'stats/Lunch')).clicks).toBe(0);
  expect(await read(shrink, 'analytics?from=2022-07-01&to=2022-07-31')).toMatchObject({
    clicks: 1,
    sources: [{ source: 'Facebook' }],
    links: [{ code: 'lunch', clicks: 1 }],
  });
  expect((await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text).not.toMatch(
    /Quince|198\.51|192\.0\.2|2001:db8/,
  );
});

it('brings in what came between two imports, counts nothing twice, and remembers that through a backup', async () => {
  const [shrink, copy] = await Promise.all([shrinkForTest(), shrinkForTest()]);
  const day = isoDate(Date.now() - 3 * 86_400_000);
  const dumpOf = (times: string[], ...more: string[]) =>
    `INSERT INTO yourls_log VALUES ${times.map((time) => `(1,'${day} ${time}','menu','direct','','','DE')`).join()};
     INSERT INTO yourls_url VALUES ${['menu', ...more].map((code) => `('${code}','https://example.com/','',NULL,'',${10 + times.length})`).join()};`;
  await send(shrink, dumpOf(['10:00:00', '09:00:00']));
  await shrink.visit('/menu');
  const later = dumpOf(['11:00:00', '10:00:00', '10:00:00', '09:00:00'], 'new');
  const both = await Promise.all([send(shrink, later), send(await shrinkForTest(shrink.env), later)]);
  expect(both[0].clicks + both[1].clicks).toBe(2 + 14);

  await send(copy, (await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text);
  for (const server of [shrink, copy]) {
    expect(await send(server, later)).toMatchObject({ imported: 0, unchanged: 2, clicks: 0 });
    expect(await send(server, dumpOf(['09:00:00']))).toMatchObject({ clicks: 0 });
    expect((await read(server, 'stats/menu')).clicks).toBe(15);
    for (const scope of ['code=menu', '']) {
      expect(await read(server, `analytics?${scope}&from=${day}&to=${day}`)).toMatchObject({
        clicks: 4,
        countries: [{ country: 'DE', clicks: 4 }],
      });
    }
  }
});

it('catches up with a table’s totals, but not with those of its own export', async () => {
  const shrink = await shrinkForTest();
  const table = (clicks: number) => `keyword,url,clicks\nmenu,https://example.com/,${clicks}\n`;
  await send(shrink, table(5));
  await shrink.visit('/menu');
  expect(await shrink.flushedClicks('menu')).toBe(6);
  expect([(await send(shrink, table(8))).clicks, (await send(shrink, table(8))).clicks]).toEqual([3, 0]);
  await send(shrink, (await shrink.api('GET', '/api/v1/export?format=csv', { token: ADMIN_TOKEN })).text);
  expect(await shrink.clicks('menu')).toBe(9);
});
