import { namesOf, seriesOf } from '$lib/ui/statistics/chart';
import { formatCount } from '$lib/domain/limits';
import { firstDay, PERIODS, totalsOf, type Period, type Reading } from '$lib/domain/statistics/periods';
import type { Statistics } from '$lib/domain/statistics/schema';
import { shownTime } from '../client/link-rows';
import { print, table, type OutputOptions } from '../client/output';
import { callForLink, findTarget, type TokenOptions } from '../client/target';
import { findConnection } from '../connection';

const CHART_ROWS = 6;
const CHART_COLUMNS = 62;
const EIGHTHS = ' ▁▂▃▄▅▆▇█';
const LIST_ENTRIES = 5;

/** Upright bars, oldest first. A bar with any click has a height. */
function chart(reading: Reading): string[] {
  const { unit, bars } = seriesOf(reading);
  const most = Math.max(0, ...bars.map(({ clicks }) => clicks));
  if (most === 0) return ['No clicks in this period.'];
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
  const [first = '', last = ''] = [bars[0], bars.at(-1)].map(
    (bar) => bar && namesOf(unit, bar.startMs).short,
  );
  return [
    `Clicks by ${unit}, UTC`,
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
    `${title}, all time`,
    ...shown.map((entry) => `  ${formatCount(entry.clicks).padStart(width)}  ${nameOf(entry)}`),
    ...(more > 0 ? [`  and ${formatCount(more)} more`] : []),
  ];
}

function linesOf(reading: Reading): string[] {
  const { statistics, period } = reading;
  const { clicks, uniqueVisitors, botClicks } = totalsOf(reading);
  return [
    ...table([
      ['Short URL', statistics.shortUrl],
      ['Destination', statistics.originalUrl ?? 'hidden'],
      ['Period', PERIODS[period].name],
      ['Clicks', formatCount(clicks)],
      ['Visitors', formatCount(uniqueVisitors)],
      ['Bots', formatCount(botClicks)],
      ['Last click', shownTime(statistics.lastClicked) ?? 'never'],
    ]),
    '',
    ...chart(reading),
    ...list('Referrers', statistics.referrers, ({ domain }) => domain),
    ...list('Countries', statistics.countries, ({ country }) => country),
    ...list('Campaigns', statistics.campaigns, ({ source, medium, campaign }) =>
      [source, medium, campaign].map((part) => part ?? '-').join(' / '),
    ),
    ...list('Destinations', statistics.destinations ?? [], ({ url }) => url),
  ];
}

export async function stats(
  link: string,
  options: OutputOptions & TokenOptions & { period: Period },
): Promise<void> {
  const target = await findTarget(findConnection(), link, options);
  const from = firstDay(options.period, Date.now());
  const { data } = await callForLink<Statistics>(target, 'stats', { query: from && `?from=${from}` });
  await print(options, data, () => linesOf({ period: options.period, statistics: data }));
}
