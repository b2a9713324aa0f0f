import { DEFAULT_OPTIONS, type Link } from '$lib/domain/links/link';
import { isoTime } from '$lib/domain/time';
import { BACKUP_FORMAT, BACKUP_VERSION } from '$lib/domain/transfer/backup';
import { allBlocks } from '../../storage/abuse/blocks';
import { allReports } from '../../storage/abuse/reports';
import { retiredCodes } from '../../storage/links/lists/retired';
import { allLinks } from '../../storage/links/lists/walk-links';
import { readHistory } from '../../storage/links/read-links';
import { readStoredStatistics, readTotals } from '../../storage/statistics/statistics';
import type { Store } from '../../storage/store';
import type { Uses } from '../services';

/** Links whose full statistics are in memory at once. */
const LINKS_AT_ONCE = 50;
const NO_LISTS = { referrers: [], countries: [], campaigns: [], destinations: [] };

function withoutDefaults(link: Link): Partial<Link> {
  const defaults: Record<string, unknown> = DEFAULT_OPTIONS;
  const { code, id, url, createdAt, ...options } = link;
  const set = Object.entries(options).filter(([name, value]) =>
    Array.isArray(value) ? value.length > 0 : value !== defaults[name],
  );
  return { code, id, url, createdAt, ...Object.fromEntries(set) };
}

async function linkLine(store: Store, link: Link): Promise<object> {
  const { code, updatedAt } = link;
  const totals = await readTotals(store, code);
  const wasVisited = totals.lastClickedAt !== null || totals.botClicks > 0;
  const statistics = wasVisited
    ? await readStoredStatistics(store, code)
    : totals.clicks > 0
      ? { totals, days: [], hours: [], lists: NO_LISTS }
      : undefined;
  // An edit since the link was read belongs to the next backup, history entry and all.
  const history =
    updatedAt === null
      ? undefined
      : (await readHistory(store, code)).filter(({ replacedAt }) => replacedAt <= updatedAt);
  return { type: 'link', ...withoutDefaults(link), history, figures: statistics };
}

async function* contents({ store }: Uses<'store'>): AsyncGenerator<object[]> {
  yield (await allBlocks(store)).map((block) => ({ type: 'block', block }));
  for await (const page of allLinks(store)) {
    for (let first = 0; first < page.length; first += LINKS_AT_ONCE) {
      yield await Promise.all(page.slice(first, first + LINKS_AT_ONCE).map((link) => linkLine(store, link)));
    }
  }
  // After the links, since reading those retires the codes of the ones that have expired.
  for await (const codes of retiredCodes(store)) yield codes.map((code) => ({ type: 'retired', code }));
  for await (const report of allReports(store)) yield [{ type: 'report', report }];
}

/** The whole backup as JSON Lines, a few lines at a time. Only a backup that ran to its end has the last line. */
export async function* backupText(services: Uses<'clock' | 'store'>): AsyncGenerator<string> {
  const line = (value: object): string => `${JSON.stringify(value)}\n`;
  yield line({ format: BACKUP_FORMAT, version: BACKUP_VERSION, createdAt: isoTime(services.clock()) });
  let lines = 0;
  for await (const values of contents(services)) {
    lines += values.length;
    yield values.map(line).join('');
  }
  yield line({ type: 'end', lines });
}
