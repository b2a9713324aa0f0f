import { allCampaigns } from '$lib/ui/statistics/campaigns';
import { toSearch, type Query } from '$lib/ui/statistics/query';
import type { Analytics } from '$lib/domain/statistics/analytics';
import type { Reading } from '$lib/domain/statistics/reading';
import { seriesOf } from '$lib/ui/statistics/chart';
import { formatCount } from '$lib/domain/limits';
import type { Asked } from '$lib/domain/statistics/periods';
import type { Statistics } from '$lib/domain/statistics/schema';
import { findAccess } from '../client/access';
import { callApi } from '../client/api';
import { usageError } from '../client/errors';
import { shownTime } from '../client/link-rows';
import { print, table, type OutputOptions } from '../client/output';
import { callForLink, findTarget, type TokenOptions } from '../client/target';
import { findConnection } from '../connection';

const CHART_ROWS = 6;
const CHART_COLUMNS = 62;
const EIGHTHS = ' ▁▂▃▄▅▆▇█';
const LIST_ENTRIES = 5;

/** Upright bars, oldest first. A bar with any click has a height. */
function chart(analytics: Analytics): string[] {
  const { unit, bars } = seriesOf(analytics);
  const most = Math.max(0, ...bars.map(({ clicks }) => clicks));
  if (most === 0)
    return [analytics.clicks > 0 ? 'No chart, since these clicks have no day.' : 'No clicks in this period.'];
  const barWidth = Math.max(1, Math.min(4, Math.floor(CHART_COLUMNS / bars.length)));
  const top = formatCount(most);
  const margin = ' '.repeat(top.length);
  const rows = Array.from({ length: CHART_ROWS }, (_, row) => {
    const cells = bars.map(({ clicks }) => {
      const eighths = Math.ceil((clicks / most) * CHART_ROWS * 8) - (CHART_ROWS - 1 - row) * 8;
      const block = EIGHTHS.charAt(Math.max(0, Math.min(8, eighths)));
      return block.repeat(Math.max(1, barWidth - 1)).padEnd(barWidth);
    });
    return `${row === 0 ? `${top} ┤` : `${margin} │`}${cells.join('')}`.trimEnd();
  });
  const width = bars.length * barWidth;
  const [first = '', last = ''] = [bars[0], bars.at(-1)].map((bar) => bar?.short);
  return [
    `Clicks by ${unit}, ${analytics.zone}`,
    ...rows,
    `${'0'.padStart(top.length)} └${'─'.repeat(width)}`,
    `${margin}  ${first} ${last.padStart(width - first.length - 1)}`,
  ];
}

function list<Entry extends { clicks: number }>(
  title: string,
  entries: Entry[],
  nameOf: (entry: Entry) => string,
): string[] {
  if (entries.length === 0) return [];
  const shown = entries.slice(0, LIST_ENTRIES);
  const width = Math.max(...shown.map(({ clicks }) => formatCount(clicks).length));
  const more = entries.length - shown.length;
  return [
    '',
    title,
    ...shown.map((entry) => `  ${formatCount(entry.clicks).padStart(width)}  ${nameOf(entry)}`),
    ...(more > 0 ? [`  and ${formatCount(more)} more`] : []),
  ];
}

function linesOf({ asked, statistics, analytics: shown }: Reading): string[] {
  const { from, to, listsFrom, previous } = shown;
  const beside = (count: number, before: number): string =>
    formatCount(count) + (before > 0 ? `, after ${formatCount(before)} in the period before` : '');
  return [
    ...table([
      ['Short URL', statistics?.shortUrl],
      ['Destination', statistics && (statistics.originalUrl ?? 'hidden')],
      [
        'Period',
        `${asked.period === 'all' ? 'all time' : `${from} to ${to}`}${shown.widened ? ', widened to the months by which old lists are kept' : ''}${shown.extended ? ', with the days of clicks that another zone counted' : ''}`,
      ],
      ['Clicks', beside(shown.clicks, previous.clicks)],
      ['Without a day', shown.undatedClicks > 0 && formatCount(shown.undatedClicks)],
      ['Visitors', beside(shown.uniqueVisitors, previous.uniqueVisitors)],
      ['QR scans', shown.scans > 0 && formatCount(shown.scans)],
      ['Bots', formatCount(shown.botClicks)],
      ['Last click', statistics && (shownTime(statistics.lastClicked) ?? 'never')],
      ['Lists from', listsFrom > from && listsFrom],
    ]),
    '',
    ...chart(shown),
    ...list('Top links', statistics ? [] : shown.links, ({ code, domain, title, originalUrl }) =>
      [`${domain ?? ''}/${code}`, title, originalUrl].filter(Boolean).join('  '),
    ),
    ...list('Sources', shown.sources, ({ source }) => source),
    ...list('Countries', shown.countries, ({ country }) => country),
    ...list(
      'Campaigns',
      allCampaigns(shown),
      ({ source, medium, campaign, place }) =>
        [source, medium, campaign].map((part) => part ?? '-').join(' / ') + (place ? ` (${place})` : ''),
    ),
    ...list('Destinations', shown.destinations ?? [], ({ url }) => url),
    ...list('Devices', shown.devices?.types ?? [], ({ name }) => name),
  ];
}

type Options = OutputOptions & TokenOptions & Asked & { tag?: string; workspace?: string };

function readPeriod(origin: string, token: string | undefined, query: Query): Promise<Analytics> {
  return callApi<Analytics>({ origin, token, path: `/api/v1/analytics${toSearch(query)}` });
}

async function ofOneLink(link: string, asked: Asked, options: Options): Promise<void> {
  if (options.tag) throw usageError('Give a link or --tag, not both.');
  const target = await findTarget(findConnection(), link, options);
  const whole = await callForLink<Statistics>(target, 'stats');
  const analytics = await readPeriod(target.origin, whole.token, {
    code: target.code,
    domain: target.domain,
    ...asked,
  });
  const query = toSearch({ from: analytics.from, to: analytics.to });
  const { data } =
    options.json && asked.period !== 'all'
      ? await callForLink<Statistics>({ ...target, tokens: [whole.token] }, 'stats', { query })
      : whole;
  await print(options, { ...data, analytics }, () => linesOf({ asked, analytics, statistics: data }));
}

export async function stats(link: string | undefined, options: Options): Promise<void> {
  const { period, from, to, tag, domain, workspace } = options;
  const asked = (from ?? to) ? { from, to } : { period };
  if (link !== undefined) return ofOneLink(link, asked, options);
  const { origin, token } = findAccess(options);
  const analytics = await readPeriod(origin, token, {
    tag,
    domain: domain || undefined,
    workspace,
    ...asked,
  });
  await print(options, analytics, () => linesOf({ asked, analytics }));
}
