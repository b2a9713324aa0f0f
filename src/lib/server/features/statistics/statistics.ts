import { linkState, type Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { allDestinations } from '$lib/domain/rules/types';
import {
  batchRequest,
  exportQuery,
  statisticsQuery,
  type BatchItem,
  type Statistics,
  type StatisticsExport,
} from '$lib/domain/statistics/schema';
import { toCampaign } from '$lib/domain/statistics/sources';
import {
  addUp,
  inRange,
  lastHours,
  OTHER,
  type DateRange,
  type ListEntry,
  type StoredStatistics,
} from '$lib/domain/statistics/stored';
import { isoTime } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import { validate } from '$lib/domain/validate';
import { readStoredStatistics } from '../../storage/statistics/statistics';
import { privateRefusal, seesAll, standingOf, withToken, type Standing } from '../access';
import { findLink, INACTIVE, isOpenToAll } from '../links/find-link';
import { domainOf, shortUrlOf } from '../links/views';
import type { Caller, Uses } from '../services';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'domains' | 'limit' | 'adminKey'>;

/** A caller's leave to read a link's statistics. */
export interface StatisticsAccess {
  /** The caller, with the token of its query. */
  reader: Caller;
  link: Link;
  standing: Standing;
  range: DateRange;
}

export function statisticsRefusal(
  caller: Caller,
  link: Link,
  standing: Standing,
  now: number,
): Failure | null {
  if (standing !== 'visitor') return null;
  const state = linkState(link, now);
  if (state === 'expired' || state === 'scheduled') return INACTIVE[state];
  return link.statsTokenHash === null ? null : privateRefusal(caller, link);
}

async function admit(
  services: Needs,
  caller: Caller,
  code: string,
  query: unknown,
): Promise<Result<StatisticsAccess>> {
  const parsed = validate(statisticsQuery, query);
  if (!parsed.ok) return parsed;
  const { from, to, token } = parsed.value;
  if (from !== undefined && to !== undefined && from > to)
    return failure('invalid_input', 'from must not be later than to.', 'from');
  const link = await findLink(services, caller, code);
  if (link === null) return NO_SUCH_LINK;
  const reader = await withToken(services, caller, token);
  const standing = await standingOf(services, reader, link);
  if (!standing.ok) return standing;
  return (
    statisticsRefusal(reader, link, standing.value, services.clock()) ??
    success({ reader, link, standing: standing.value, range: { from, to } })
  );
}

/** `query` may hold `from`, `to` and `token`. */
export async function openStatistics(
  services: Needs,
  caller: Caller,
  code: string,
  query: unknown = {},
): Promise<Result<StatisticsAccess>> {
  return (await services.limit(caller, 'stats')) ?? admit(services, caller, code, query);
}

/** Where an earlier destination was never public, all earlier ones are summed for everyone but the owner. */
export function shownDestinations(link: Link, standing: Standing, entries: ListEntry[]): ListEntry[] {
  if (seesAll(standing) || !link.hasHiddenPast) return entries;
  const present = allDestinations(link);
  const shown = entries.filter(({ name }) => present.includes(name));
  const clicks = entries.reduce((sum, entry) => sum + (shown.includes(entry) ? 0 : entry.clicks), 0);
  return clicks === 0
    ? shown
    : [...shown, { name: OTHER, clicks }].sort((one, another) => another.clicks - one.clicks);
}

export function toStatistics(
  services: Uses<'config' | 'clock' | 'blocks' | 'domains'>,
  caller: Caller,
  { link, standing, range }: StatisticsAccess,
  { totals, days, hours, lists }: StoredStatistics,
): Statistics {
  const now = services.clock();
  const open = seesAll(standing) || isOpenToAll(services, link, now);
  const daysInRange = days.filter(({ date }) => inRange(date, range));
  // The total can be more than the days: an imported link brings clicks without dates.
  const { clicks, uniqueVisitors, botClicks } = (range.from ?? range.to) ? addUp(daysInRange) : totals;
  return {
    code: link.code,
    shortUrl: shortUrlOf(services, caller, link),
    domain: domainOf(link),
    originalUrl: open ? link.url : null,
    clicks,
    uniqueVisitors,
    botClicks,
    clicksByDay: daysInRange.filter(({ clicks }) => clicks > 0).map(({ date, clicks }) => ({ date, clicks })),
    clicksByHour: lastHours(hours, now).filter(({ hour }) => inRange(hour.slice(0, 10), range)),
    referrers: lists.referrers.map(({ name, clicks }) => ({ domain: name, clicks })),
    countries: lists.countries.map(({ name, clicks }) => ({ country: name, clicks })),
    campaigns: lists.campaigns.map(({ name, clicks }) => ({ ...toCampaign(name), clicks })),
    destinations: open
      ? shownDestinations(link, standing, lists.destinations).map(({ name, clicks }) => ({
          url: name,
          clicks,
        }))
      : null,
    createdAt: isoTime(link.createdAt),
    expiresAt: isoTime(link.expiresAt),
    lastClicked: isoTime(totals.lastClickedAt),
  };
}

async function read(
  services: Needs,
  caller: Caller,
  access: Result<StatisticsAccess>,
): Promise<Result<Statistics>> {
  if (!access.ok) return access;
  return success(
    toStatistics(
      services,
      caller,
      access.value,
      await readStoredStatistics(services.store, refOf(access.value.link)),
    ),
  );
}

export async function readStatistics(
  services: Needs,
  caller: Caller,
  code: string,
  query: unknown = {},
): Promise<Result<Statistics>> {
  return read(services, caller, await openStatistics(services, caller, code, query));
}

export async function exportStatistics(
  services: Needs,
  caller: Caller,
  requested: string,
  query: unknown,
): Promise<Result<{ format: 'json' | 'csv'; data: StatisticsExport }>> {
  const parsed = validate(exportQuery, query);
  if (!parsed.ok) return parsed;
  const { format, ...rest } = parsed.value;
  const statistics = await readStatistics(services, caller, requested, rest);
  if (!statistics.ok) return statistics;
  const { code, originalUrl, clicks, clicksByDay } = statistics.value;
  const { from = null, to = null } = rest;
  return success({
    format,
    data: { code, originalUrl, from, to, totalClicks: clicks, clicksByDay: clicksByDay.reverse() },
  });
}

export async function readStatisticsBatch(
  services: Needs,
  caller: Caller,
  input: unknown,
): Promise<Result<BatchItem[]>> {
  const request = (await services.limit(caller, 'stats')) ?? validate(batchRequest, input);
  if (!request.ok) return request;
  const tokens = new Map(Object.entries(request.value.tokens ?? {}));
  const items: BatchItem[] = [];
  // In turn, so that 50 full lists hold up neither Redis nor the redirects, and each wrong token counts in time.
  for (const code of request.value.codes) {
    const result = await read(
      services,
      caller,
      await admit(services, caller, code, { token: tokens.get(code) }),
    );
    items.push(
      result.ok
        ? { code, success: true, data: result.value }
        : { code, success: false, error: result.message, reason: result.reason },
    );
  }
  return success(items);
}
