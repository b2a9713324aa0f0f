import { linkState, type Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { allDestinations } from '$lib/domain/rules/types';
import type { BatchItem, Statistics, StatisticsExport } from '$lib/domain/statistics/schema';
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
import { statistics as declared } from '../../operations/statistics';
import { readStoredStatistics } from '../../storage/statistics/statistics';
import { withToken } from '../access/credentials';
import {
  checkLinkRole,
  hasPublicStatistics,
  privateRefusal,
  seesAll,
  type LinkRole,
} from '../access/link-roles';
import { currentState, findLink, INACTIVE, isOpenToAll } from '../links/find-link';
import { domainOf, shortUrlOf } from '../links/views';
import { operation } from '../operation';
import type { Caller, Services, Uses } from '../services';
import { can } from '../access/permissions';

/** A link whose statistics the caller may read, and the days that it asks for. */
export interface StatisticsAccess {
  link: Link;
  role: LinkRole;
  range: DateRange;
}

export function statisticsRefusal(
  services: Uses<'config' | 'clock'>,
  caller: Caller,
  link: Link,
  role: LinkRole,
): Failure | null {
  if (role !== 'visitor') return null;
  const state = linkState(link, services.clock());
  if (state === 'expired' || state === 'scheduled') return INACTIVE[state];
  return hasPublicStatistics(services, link) ? null : privateRefusal(caller, link);
}

export async function openStatistics(
  services: Services,
  caller: Caller,
  code: string,
  { from, to }: DateRange,
): Promise<Result<StatisticsAccess>> {
  if (from !== undefined && to !== undefined && from > to)
    return failure('invalid_input', 'from must not be later than to.', 'from');
  const link = await findLink(services, caller, code);
  if (link === null) return NO_SUCH_LINK;
  const role = await checkLinkRole(services, caller, link);
  if (!role.ok) return role;
  return (
    statisticsRefusal(services, caller, link, role.value) ??
    success({ link, role: role.value, range: { from, to } })
  );
}

/** If the history hides an earlier destination from the caller, all earlier ones are summed. */
export function shownDestinations(
  caller: Caller,
  link: Link,
  role: LinkRole,
  entries: ListEntry[],
): ListEntry[] {
  const hidesAny = link.hasWithdrawn ? !can(caller, 'seeEverything') : link.hasHiddenPast && !seesAll(role);
  return hidesAny ? presentDestinations(link, entries) : entries;
}

/** Sums the clicks of all destinations that the link no longer has. */
export function presentDestinations(link: Pick<Link, 'url' | 'rules'>, entries: ListEntry[]): ListEntry[] {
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
  { link, role, range }: StatisticsAccess,
  { totals, days, hours, lists }: StoredStatistics,
): Statistics {
  const now = services.clock();
  const open = seesAll(role) || isOpenToAll(services, link, now);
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
      ? shownDestinations(caller, link, role, lists.destinations).map(({ name, clicks }) => ({
          url: name,
          clicks,
        }))
      : null,
    createdAt: isoTime(link.createdAt),
    expiresAt: isoTime(link.expiresAt),
    state: currentState(services, link, now, totals.clicks),
    lastClicked: isoTime(totals.lastClickedAt),
  };
}

async function read(
  services: Services,
  caller: Caller,
  code: string,
  range: DateRange = {},
): Promise<Result<Statistics>> {
  const access = await openStatistics(services, caller, code, range);
  if (!access.ok) return access;
  const stored = await readStoredStatistics(services.store, refOf(access.value.link));
  return success(toStatistics(services, caller, access.value, stored));
}

export const readStatistics = operation(declared.routes.readStatistics, (services, caller, { code, input }) =>
  read(services, caller, code, input),
);

export const exportStatistics = operation(
  declared.routes.exportStatistics,
  async (services, caller, { code: requested, input }) => {
    const statistics = await read(services, caller, requested, input);
    if (!statistics.ok) return statistics;
    const { code, originalUrl, clicks, clicksByDay } = statistics.value;
    const { format, from = null, to = null } = input;
    return success<{ format: typeof format; data: StatisticsExport }>({
      format,
      data: { code, originalUrl, from, to, totalClicks: clicks, clicksByDay: clicksByDay.reverse() },
    });
  },
);

export const readStatisticsBatch = operation(
  declared.routes.readStatisticsBatch,
  async (services, caller, { input }) => {
    const tokens = new Map(Object.entries(input.tokens ?? {}));
    const items: BatchItem[] = [];
    // In turn, so that 50 full lists hold up neither Redis nor the redirects, and each wrong token counts in time.
    for (const code of input.codes) {
      const result = await read(services, await withToken(services, caller, tokens.get(code)), code);
      items.push(
        result.ok
          ? { code, success: true, data: result.value }
          : { code, success: false, error: result.message, reason: result.reason },
      );
    }
    return success(items);
  },
);
