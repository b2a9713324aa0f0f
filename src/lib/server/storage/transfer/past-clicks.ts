import type { Link } from '$lib/domain/links/link';
import { firstDayOf, monthOf } from '$lib/domain/statistics/calendar';
import { LINK_MARK, type ImportMark } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { sumsOf } from '$lib/domain/urls/sums';
import { mergeAggregates } from '../statistics/merge';
import {
  addCount,
  addTables,
  ALL_DAYS,
  counterFor,
  eachCount,
  fieldOf,
  openAggregate,
  SUM_NAMES,
  tableOf,
  type Aggregate,
} from '../statistics/aggregate';
import { readStatisticsOf } from '../statistics/statistics';
import { toDays } from '../statistics/stored-aggregate';
import { addUndated, undatedOf } from '../statistics/undated';
import type { JoinedSums } from './joined-sums';
import { trim } from '../statistics/trim';
import type { Store } from '../store';

// Adds another shortener's clicks to links that are here. Each aggregate notes what it has got, so nothing counts twice.

/** Visits that the old server logged, cut down to what may be stored. */
export interface PastVisits {
  at: number;
  day: number;
  /** Each is empty where the old server does not tell. */
  referrer: string;
  country: string;
  count: number;
  isBot: boolean;
}

/** What a file says of one link's clicks, beyond what earlier imports have brought. */
export interface Past {
  link: Link;
  /** The old server's total. */
  total: number;
  /** The mark that the link had, and the one that it will have. */
  before: ImportMark;
  after: ImportMark;
  /** Of the visits at the very time of the earlier mark. */
  seenAtMark: number;
  added: Aggregate;
}

/** A link without a mark has got, if anything, a total without days. */
export async function openPasts(store: Store, totals: { link: Link; total: number }[]): Promise<Past[]> {
  const reads = await readStatisticsOf(
    store,
    totals.map(({ link }) => refOf(link)),
  );
  return totals.map(({ link, total }, index) => {
    const aggregate = reads[index]?.aggregate ?? openAggregate();
    const before = aggregate.imported ?? {
      clicks: undatedOf({ ref: refOf(link), aggregate }),
      dated: 0,
      latestAt: 0,
      atLatest: 0,
    };
    return { link, total, before, after: { ...before }, seenAtMark: 0, added: openAggregate() };
  });
}

/** A log's visits may come in any order. Of a rough sum, only as many are new as the link's total has gained. */
function countNew(past: Past, { at, referrer, country, count }: PastVisits): number {
  const { before, after, total } = past;
  if (before.latestAt > 0 && !referrer && !country)
    return Math.min(count, total - before.clicks - (after.dated - before.dated));
  if (at < before.latestAt) return 0;
  return at > before.latestAt ? count : Math.min(count, (past.seenAtMark += count) - before.atLatest);
}

/** Such a list cannot be told from its earlier self, so only a link's first history brings it. */
export function addToAllTime({ before, after, added }: Past, { referrer, country, count }: PastVisits): void {
  if (before.latestAt > 0) return;
  after.latestAt ||= 1;
  if (referrer) addCount(tableOf(added, fieldOf('referrers')), referrer, 0, count);
  if (country) addCount(tableOf(added, fieldOf('countries')), country, 0, count);
}

/** `dailyFrom` is the first month whose lists are kept by day. */
export function addVisits(past: Past, visits: PastVisits, dailyFrom: number): void {
  const [{ after, added }, { at, day, referrer, country, isBot }] = [past, visits];
  const count = countNew(past, visits);
  if (count <= 0) return;
  if (at > after.latestAt) [after.latestAt, after.atLatest] = [at, 0];
  if (at === after.latestAt) after.atLatest += count;

  const month = monthOf(day);
  const dayOfMonth = day - firstDayOf(month) + 1;
  addCount(
    tableOf(added, fieldOf('sums', month)),
    SUM_NAMES[isBot ? 'botClicks' : 'clicks'],
    dayOfMonth,
    count,
  );
  if (isBot) return void (added.botClicks += count);
  const isMonthly = month < dailyFrom;
  for (const [list, entry] of [
    ['referrers', referrer],
    ['countries', country],
  ] as const) {
    if (entry)
      addCount(tableOf(added, fieldOf(list, month, isMonthly)), entry, isMonthly ? 1 : dayOfMonth, count);
    else added.unlistedUntil = Math.max(added.unlistedUntil, day);
  }
  added.lastClickedAt = Math.max(added.lastClickedAt, at);
  after.dated += count;
}

async function addToSums(store: Store, pasts: Past[], joined: JoinedSums, now: number): Promise<void> {
  const shares = new Map<string, Aggregate>();
  const visited = pasts.filter(({ added }) => added.tables.size > 0);
  // Only a link's first log can be one that it had here before it was deleted.
  const lacking = await Promise.all(
    visited.map(({ link, before, added }) => {
      const days = before.latestAt === 0 ? toDays(added) : [];
      return days.length > 0 ? joined.lacking(link, days) : sumsOf(link);
    }),
  );
  for (const [index, { link, added }] of visited.entries()) {
    const sums = lacking[index]?.join('\n');
    if (!sums) continue;
    const share = shares.get(sums) ?? openAggregate();
    shares.set(sums, share);
    addTables(share, added);
    eachCount(added, 'sums', ALL_DAYS, (name, day, count) => {
      if (name === SUM_NAMES.clicks) counterFor(share, day)('links', LINK_MARK + refOf(link), count);
    });
  }
  for (const [sums, share] of shares) {
    trim(share, now);
    for (const sum of sums.split('\n'))
      await mergeAggregates(store, [sum], now, ({ aggregate }) => (addTables(aggregate, share), 0));
  }
}

/** Gives how many clicks were new. A link that another import has reached meanwhile is left to that one. */
export async function storePasts(
  store: Store,
  pasts: Past[],
  joined: JoinedSums,
  now: number,
): Promise<number> {
  for (const { after, total } of pasts) after.clicks = Math.max(after.clicks, after.dated, total);
  const news = new Map(
    pasts
      .filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after))
      .map((past) => [refOf(past.link), past]),
  );
  const stored = new Set<Past>();
  await mergeAggregates(store, [...news.keys()], now, ({ ref, aggregate }, link) => {
    const past = news.get(ref) as Past;
    const isOurs =
      link?.id === past.link.id &&
      JSON.stringify(aggregate.imported ?? past.before) === JSON.stringify(past.before);
    stored[isOurs ? 'add' : 'delete'](past);
    if (!isOurs) return null;
    addTables(aggregate, past.added);
    aggregate.imported = past.after;
    return past.after.clicks - past.before.clicks;
  });
  await addToSums(store, [...stored], joined, now);
  await addUndated(
    store,
    [...stored].map(({ link, before, after }) => [
      sumsOf(link),
      after.clicks - after.dated - (before.clicks - before.dated),
    ]),
  );
  return [...stored].reduce((sum, { before, after }) => sum + after.clicks - before.clicks, 0);
}
