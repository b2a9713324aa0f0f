import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { dateOfDay, dayOfDate, firstDayOf, monthOf } from '$lib/domain/statistics/calendar';
import { dayNumber } from '$lib/domain/time';
import { domainSum, SERVER_SUM, workspaceSum } from '$lib/domain/urls/sums';
import { mergeDue, mergeAggregates } from '$lib/server/storage/statistics/merge';
import { readPeriod } from '$lib/server/storage/statistics/period';
import { mergeSketches, sketchOf } from '$lib/server/storage/statistics/sketch';
import { readStoredStatistics } from '$lib/server/storage/statistics/statistics';
import type { Store } from '$lib/server/storage/store';
import { createClickBuffer } from '$lib/server/storage/visits/click-buffer';
import { createKeys } from '$lib/server/storage/keys';
import { newPrefix } from '../../support/redis/redis';
import { QUIET, redisForTest, storedLink, storeForTest } from '../../support/redis/store';

const DAY_MS = 86_400_000;
const CLICK = {
  address: '192.0.2.1',
  agent: 'a',
  referrer: 'direct',
  country: 'DE',
  campaign: null,
  destination: null,
};

function bufferOn(store: Store, zone = 'UTC') {
  const buffer = createClickBuffer(store, QUIET, { secret: 'secret', zone });
  onTestFinished(buffer.stop);
  return buffer;
}

/** The store, with each script sent twice, as after a reply that was lost. */
function sendingTwice(store: Store): Store {
  const run = async (...call: Parameters<Store['redis']['run']>) => (
    await store.redis.run(...call),
    store.redis.run(...call)
  );
  return { ...store, redis: { ...store.redis, run } as Store['redis'] };
}

function countBy<T>(items: T[], keyOf: (item: T) => string) {
  const counts: Record<string, number> = {};
  for (const item of items) counts[keyOf(item)] = (counts[keyOf(item)] ?? 0) + 1;
  return counts;
}

it('agrees with a plain model for any clicks, periods and zones, whenever it flushes, repeats or merges', async () => {
  const shared = await storeForTest();
  // Europe, Lord Howe Island and America all change their clocks in these five weeks, and a month ends.
  const START = Date.parse('2027-03-07T00:00:00Z');
  const EDGES = ['2027-03-14T07:00Z', '2027-03-28T01:00Z', '2027-03-31T18:30Z', '2027-04-03T15:00Z'].map(
    Date.parse,
  );
  const time = fc.oneof(
    fc.integer({ min: START, max: START + 35 * DAY_MS }),
    fc
      .tuple(fc.constantFrom(...EDGES), fc.integer({ min: -96, max: 96 }), fc.constantFrom(-1, 0))
      .map(([edge, quarters, ms]) => edge + quarters * 900_000 + ms),
  );
  const click = fc.record({
    at: time,
    code: fc.constantFrom('a', 'other'),
    agent: fc.constantFrom('one', 'two'),
    referrer: fc.constantFrom('direct', 'x.example', 'y.example'),
    isScan: fc.boolean(),
    then: fc.constantFrom('wait', 'wait', 'flush', 'merge'),
  });
  const zone = fc.constantFrom(
    'UTC',
    'Europe/Berlin',
    'America/New_York',
    'Asia/Kolkata',
    'Asia/Kathmandu',
    'Australia/Lord_Howe',
    'Pacific/Kiritimati',
  );
  const day = fc.integer({ min: START / DAY_MS - 2, max: START / DAY_MS + 37 });

  const property = fc.asyncProperty(
    fc.array(click, { minLength: 10, maxLength: 40, size: 'max' }),
    zone,
    day,
    day,
    fc.boolean(),
    async (clicks, timeZone, one, another, repeats) => {
      const store = { ...shared, keys: createKeys(newPrefix()) };
      const writer = repeats ? sendingTwice(store) : store;
      const buffer = bufferOn(writer, timeZone);
      const links = { a: await storedLink(store, 'a'), other: await storedLink(store, 'other') };
      for (const { at, code, then, ...details } of clicks.toSorted((first, second) => first.at - second.at)) {
        buffer.add(links[code], at, { ...CLICK, ...details });
        if (then !== 'wait') await buffer.flush();
        if (then === 'merge')
          await Promise.all([1, 2].map(() => mergeAggregates(writer, [code, SERVER_SUM], at)));
      }
      await buffer.stop();

      const period = { from: Math.min(one, another), to: Math.max(one, another) };
      const dateOf = ({ at }: { at: number }) => new Date(at).toLocaleDateString('en-CA', { timeZone });
      const inPeriod = clicks.filter(
        (each) => dayOfDate(dateOf(each)) >= period.from && dayOfDate(dateOf(each)) <= period.to,
      );
      const visitors = [
        ...new Map(inPeriod.map((each) => [dateOf(each) + each.code + each.agent, each])).values(),
      ];
      for (const refs of [['a', 'other'], [SERVER_SUM]]) {
        const sums = await readPeriod(store, refs, period, ['referrers']);
        const series = (figure: 'clicks' | 'uniqueVisitors' | 'scans') =>
          Object.fromEntries(
            [...sums.days]
              .filter(([, row]) => row[figure] > 0)
              .map(([each, row]) => [dateOfDay(each), row[figure]]),
          );
        expect(series('clicks')).toEqual(countBy(inPeriod, dateOf));
        expect(series('scans')).toEqual(
          countBy(
            inPeriod.filter(({ isScan }) => isScan),
            dateOf,
          ),
        );
        expect(Object.fromEntries(sums.lists.get('referrers')!)).toEqual(
          countBy(inPeriod, ({ referrer }) => referrer),
        );
        // The salt is random, and two visitors share a register once in 16,384 times.
        const missed = Object.entries(countBy(visitors, dateOf)).map(
          ([date, count]) => count - (series('uniqueVisitors')[date] ?? 0),
        );
        expect([0, 1]).toContain(missed.reduce((sum, count) => sum + Math.abs(count), 0));
      }
      const { totals, lists } = await readStoredStatistics(store, 'a');
      const own = clicks.filter(({ code }) => code === 'a');
      expect(totals.clicks).toBe(own.length);
      expect(Object.fromEntries(lists.referrers.map(({ name, clicks: count }) => [name, count]))).toEqual(
        countBy(own, ({ referrer }) => referrer),
      );
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 30 });
});

it('files a click under its workspace’s day for the link and the workspace, and under the server’s for the other sums', async () => {
  const store = await storeForTest();
  await store.redis.command(
    'HSET',
    store.keys.workspaces,
    'east',
    JSON.stringify({ id: 'east', zone: 'Asia/Tokyo' }),
  );
  const buffer = bufferOn(store, 'America/New_York');
  buffer.add(await storedLink(store, 'menu', { workspace: 'east' }), Date.parse('2027-03-08T02:00Z'), CLICK);
  await buffer.flush();
  const refs = ['menu', workspaceSum('east'), SERVER_SUM, domainSum(null)];
  const statistics = await Promise.all(refs.map((ref) => readStoredStatistics(store, ref)));
  expect(statistics.map(({ days }) => days[0]?.date)).toEqual([
    '2027-03-08',
    '2027-03-08',
    '2027-03-07',
    '2027-03-07',
  ]);
});

it('keeps each click’s day, and counts hours again, when the clock jumps a year ahead and back', async () => {
  const store = await storeForTest();
  const [buffer, link] = [bufferOn(store), await storedLink(store, 'menu')];
  for (const time of ['2030-03-09T10:00Z', '2030-03-10T10:00Z', '2031-03-10T11:00Z', '2030-03-10T12:00Z']) {
    buffer.add(link, Date.parse(time), CLICK);
    await buffer.flush();
    await mergeAggregates(store, ['menu', SERVER_SUM], Date.parse(time));
  }
  const day = dayOfDate('2030-03-10');
  for (const ref of ['menu', SERVER_SUM]) {
    const sums = await readPeriod(store, [ref], { from: day, to: day }, ['referrers']);
    expect([sums.wholeMonths.size, sums.lists.get('referrers')!.get('direct')]).toEqual([0, 2]);
    expect(sums.hours.get(24 * day + 12)?.clicks).toBe(1);
  }
});

it.each([1, 100, 4000, 50_000, 300_000])('estimates %i visitors within three standard errors', (count) => {
  const sketches = Array.from({ length: count }, (_, index) => sketchOf(`visitor ${index}`));
  const half = mergeSketches(sketches.slice(0, count / 2)).sketch;
  expect(Math.abs(mergeSketches([half, ...sketches.slice(count / 4)]).visitors - count)).toBeLessThanOrEqual(
    0.025 * count,
  );
});

it('keeps two years of daily clicks in 50 KB, by day for 120 days and then by month, and one click in 320 bytes', async () => {
  const store = await storeForTest((await redisForTest(['--appendonly', 'no'])).url, 'shrink');
  const buffer = bufferOn(store);
  const [busy, quiet] = [await storedLink(store, 'busy'), await storedLink(store, 'quiet00')];
  const today = dayNumber(Date.now());
  const countries = 'DE FR US GB JP BR IN ES IT NL PL SE CA MX AU'.split(' ');
  for (let day = today - 729; day <= today; day++) {
    for (let index = 0; index < 20; index++) {
      const source = 3 * day + (index % 5);
      buffer.add(busy, day * DAY_MS + index * 3_600_000, {
        ...CLICK,
        agent: `v${index}`,
        referrer: `newsletter-${source % 25}.example.com`,
        country: countries[source % 15]!,
      });
    }
    if (day % 30 === 0 || day === today)
      await buffer.flush().then(() => mergeAggregates(store, ['busy'], day * DAY_MS));
  }
  async function bytesOf(code: string) {
    const keys = [...store.keys.parts(code), ...store.keys.visitorParts(code)];
    const sizes = await Promise.all(
      keys.map((key) => store.redis.serverCommand<number>('MEMORY', 'USAGE', key, 'SAMPLES', '0')),
    );
    return sizes.reduce((sum, size) => sum + size);
  }
  expect(await bytesOf('busy')).toBeLessThanOrEqual(50_000);
  const clicksOn = async (from: number, to = from) => [
    ...(await readPeriod(store, ['busy'], { from, to }, ['referrers'])).lists.get('referrers')!.values(),
  ];
  expect(await clicksOn(today - 119)).toEqual([4, 4, 4, 4, 4]);
  const [first, next] = [12, 11].map((ago) => firstDayOf(monthOf(today) - ago)) as [number, number];
  expect((await clicksOn(first, next - 1)).reduce((sum, count) => sum + count)).toBe((next - first) * 20);

  buffer.add(quiet, Date.now(), { ...CLICK, referrer: 'news.example.com' });
  await buffer.flush();
  expect(await bytesOf('quiet00')).toBeLessThanOrEqual(320);
  while (await mergeDue(store, Date.now() + 6 * 60_000));
  expect(await store.redis.command('EXISTS', store.keys.part('pending', 'quiet00'))).toBe(0);
  expect(await bytesOf('quiet00')).toBeLessThanOrEqual(320);
});
