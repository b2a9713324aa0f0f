import { formatCount, LIMITS } from '$lib/domain/limits';
import type { OwnerView } from '$lib/domain/links/responses';
import { failure, success, type Result } from '$lib/domain/result';
import type { Analytics, AnalyticsQuery } from '$lib/domain/statistics/analytics';
import {
  dateOfDay,
  dayIn,
  dayOfDate,
  firstDayOf,
  monthOf,
  ZONE_DAYS,
  type Days,
} from '$lib/domain/statistics/calendar';
import { firstDay } from '$lib/domain/statistics/periods';
import { sourcesOf } from '$lib/domain/statistics/reading';
import { toCampaign } from '$lib/domain/statistics/sources';
import {
  addUp,
  DATED_LISTS,
  HOURS_KEPT,
  ranked,
  type DatedList,
  type ListEntry,
} from '$lib/domain/statistics/stored';
import { HOUR_MS, isoTime } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import { isSum } from '$lib/domain/urls/sums';
import { statistics } from '../../operations/statistics';
import { readDailyClicks, readPeriod, type PeriodSums } from '../../storage/statistics/period';
import { seesAll } from '../access/link-roles';
import { isOpenToAll } from '../links/find-link';
import { historyOf } from '../links/views';
import { operation } from '../operation';
import { setNamed } from '../origins';
import type { Caller, Services, Uses } from '../services';
import { scopeOf, zoneOf, type Scope } from './scope';
import { shownDestinations } from './statistics';
import { topLinks } from './top-links';

function periodOf({ from, to, period: preset }: AnalyticsQuery, today: number): Result<Days> {
  const last = to ? dayOfDate(to) : today;
  const period = { from: from ? dayOfDate(from) : firstDay(preset, last), to: last };
  if (period.from > period.to)
    return failure(
      'invalid_input',
      `The first day must not be later than ${to ? 'the last' : 'today'}.`,
      'from',
    );
  if (period.from < 0) return failure('invalid_input', 'The period must not start before 1970.', 'from');
  if (period.to - period.from < LIMITS.periodDays) return success(period);
  return failure(
    'invalid_input',
    `A period can have at most ${formatCount(LIMITS.periodDays)} days.`,
    'from',
  );
}

/** An end that lies in a month whose lists have no days moves out to that month's. */
function widen({ from, to }: Days, wholeMonths: Set<number>): Days {
  return {
    from: wholeMonths.has(monthOf(from)) ? firstDayOf(monthOf(from)) : from,
    to: wholeMonths.has(monthOf(to)) ? firstDayOf(monthOf(to) + 1) - 1 : to,
  };
}

/**
 * A click is counted under its day in its link's zone, which may be another than this one, or have changed. A period
 * that ends today takes in the days that hold its latest clicks.
 */
function coverLatest(period: Days, { days, daysOfHours }: PeriodSums, zone: string, now: number): Days {
  const starts = [...daysOfHours]
    .filter(([hour]) => hour * HOUR_MS <= now && dayIn(zone, hour * HOUR_MS) >= period.from)
    .map(([, { from }]) => from);
  return { from: Math.min(period.from, ...starts), to: Math.max(period.to, ...days.keys()) };
}

/** Reads the days that were asked for, and more where the lists or the zones need it. */
async function readAsked(
  { store, clock }: Uses<'clock' | 'store'>,
  { refs, zone }: Scope,
  asked: Days,
  isAllTime: boolean,
): Promise<{ sums: PeriodSums; period: Days; widened: boolean; extended: boolean }> {
  const read = ({ from, to }: Days, daysAfter = 0): Promise<PeriodSums> =>
    readPeriod(store, refs, { from, to: to + daysAfter }, DATED_LISTS, 2 * from - to - 1);
  const endsToday = asked.to >= dayIn(zone, clock());
  if (isAllTime) {
    const sums = await readPeriod(
      store,
      refs,
      { from: -Infinity, to: endsToday ? Infinity : asked.to },
      DATED_LISTS,
    );
    // A new link's whole life is still a week.
    const period = {
      from: Math.max(0, Math.min(asked.to - 6, ...sums.days.keys())),
      to: Math.max(asked.to, ...sums.days.keys()),
    };
    return { sums, period, widened: false, extended: false };
  }
  const sums = await read(asked, endsToday ? ZONE_DAYS : 0);
  const meant = endsToday ? coverLatest(asked, sums, zone, clock()) : asked;
  const period = widen(meant, sums.wholeMonths);
  const differ = (one: Days, other: Days): boolean => one.from !== other.from || one.to !== other.to;
  return {
    sums: differ(period, asked) ? await read(period) : sums,
    period,
    widened: differ(period, meant),
    extended: differ(meant, asked),
  };
}

function hoursOf({ hours }: PeriodSums, { from, to }: Days, zone: string, now: number): Analytics['hours'] {
  const present = Math.floor(now / HOUR_MS);
  const firstKept = present - HOURS_KEPT + 1;
  if (dayIn(zone, firstKept * HOUR_MS - 1) >= from) return null;
  const touches = (hour: number): boolean =>
    hours.has(hour) || (dayIn(zone, (hour + 1) * HOUR_MS - 1) >= from && dayIn(zone, hour * HOUR_MS) <= to);
  return Array.from({ length: HOURS_KEPT }, (_, index) => firstKept + index)
    .filter(touches)
    .map((hour) => ({ hour: isoTime(hour * HOUR_MS), clicks: 0, uniqueVisitors: 0, ...hours.get(hour) }));
}

async function aboutOneLink(
  services: Services,
  caller: Caller,
  { access, zone }: Scope,
  period: Days,
  entries: ListEntry[],
): Promise<Pick<Analytics, 'destinations' | 'changes'>> {
  if (access === undefined) return { destinations: null, changes: [] };
  const { link, role } = access;
  if (!seesAll(role) && !isOpenToAll(services, link, services.clock()))
    return { destinations: null, changes: [] };
  const times = (await historyOf(services, caller, link, role)).map(({ replacedAt }) => replacedAt).reverse();
  return {
    destinations: shownDestinations(caller, link, role, entries).map(({ name, clicks }) => ({
      url: name,
      clicks,
    })),
    changes: times.filter(
      (time) => dayIn(zone, Date.parse(time)) >= period.from && dayIn(zone, Date.parse(time)) <= period.to,
    ),
  };
}

function listsOf(
  { config }: Uses<'config'>,
  { lists }: PeriodSums,
): Pick<Analytics, 'sources' | 'referrers' | 'countries' | 'campaigns' | 'devices'> {
  const list = (name: DatedList): ListEntry[] =>
    ranked(lists.get(name) ?? new Map(), LIMITS.periodListEntries);

  return {
    sources: sourcesOf(lists.get('referrers') ?? []),
    referrers: list('referrers').map(({ name, clicks }) => ({ domain: name, clicks })),
    countries: list('countries').map(({ name, clicks }) => ({ country: name, clicks })),
    campaigns: list('campaigns').map(({ name, clicks }) => ({ ...toCampaign(name), clicks })),
    devices: config.COUNT_DEVICES
      ? { types: list('types'), systems: list('systems'), browsers: list('browsers') }
      : null,
  };
}

/** The figures and lists of a period: for a link, a tag, a domain, a workspace or the server. */
export const readAnalytics = operation(
  statistics.routes.readAnalytics,
  async (services, caller, { input }) => {
    const { clock } = services;
    const scope = await scopeOf(services, caller, input);
    if (!scope.ok) return scope;
    const { zone, refs } = scope.value;
    const today = dayIn(zone, clock());
    const asked = periodOf(input, today);
    if (!asked.ok) return asked;

    const isAllTime = input.period === 'all' && !input.from;
    const { sums, period, widened, extended } = await readAsked(
      services,
      scope.value,
      asked.value,
      isAllTime,
    );
    const { undatedClicks } = sums;
    // A link's lists of all time also hold the clicks that are in no list of a day.
    const unlistedUntil = isAllTime && !refs.some(isSum) ? 0 : sums.unlistedUntil;

    const rows = [...sums.days].filter(([day]) => day >= period.from).map(([, row]) => row);
    const previous = addUp([...sums.days].filter(([day]) => day < period.from).map(([, row]) => row));
    return success<Analytics>({
      from: dateOfDay(period.from),
      to: dateOfDay(period.to),
      widened,
      extended,
      zone,
      today: dateOfDay(today),
      listsFrom: dateOfDay(Math.max(period.from, Math.min(unlistedUntil + 1, today))),
      ...addUp([...rows, { clicks: undatedClicks, uniqueVisitors: 0, botClicks: 0 }]),
      undatedClicks,
      scans: rows.reduce((sum, { scans }) => sum + scans, 0),
      previous: { clicks: previous.clicks, uniqueVisitors: previous.uniqueVisitors },
      series: Array.from({ length: period.to - period.from + 1 }, (_, index) => {
        const { clicks = 0, uniqueVisitors = 0 } = sums.days.get(period.from + index) ?? {};
        return { date: dateOfDay(period.from + index), clicks, uniqueVisitors };
      }),
      hours: hoursOf(sums, period, zone, clock()),
      ...(await topLinks(services, caller, scope.value, sums)),
      ...listsOf(services, sums),
      ...(await aboutOneLink(
        services,
        caller,
        scope.value,
        period,
        ranked(sums.lists.get('destinations') ?? new Map(), LIMITS.periodListEntries),
      )),
    });
  },
);

/** For the small charts of a list that the caller was given: each link's clicks on the last days, oldest first. */
export async function recentClicks(
  services: Services,
  caller: Caller,
  links: OwnerView[],
): Promise<number[][]> {
  const to = dayIn(await zoneOf(services, caller.workspace), services.clock());
  const refs = links.map(({ code, domain }) =>
    refOf({ code, ownDomain: domain && setNamed(services, caller, domain) }),
  );
  return readDailyClicks(services.store, refs, { from: to - LIMITS.recentDays + 1, to });
}
