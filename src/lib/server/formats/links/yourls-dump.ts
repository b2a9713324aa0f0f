// A dump of YOURLS's database. Its two tables are known by their columns, whatever their prefix.
import type { Text } from '../text/text';
import { detach } from '$lib/domain/detach';
import { formatAmount, formatCount, LIMITS } from '$lib/domain/limits';
import { memo } from '$lib/domain/memo';
import { failure, success, type Result } from '$lib/domain/result';
import { addTo } from '$lib/domain/statistics/stored';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { isBot } from '../../platform/bots';
import { readSqlRows, readValues, type SqlRow } from '../sql/rows';
import { ROW_LENGTH, tooLong } from '../text/lines';
import { readDumpZone } from '../sql/zone';
import type { RawRow, Source } from './formats';
import type { VisitRow } from './types';
import { quote } from './values';

/** For a dump without the tables' definitions. */
const COLUMNS = {
  url: ['keyword', 'url', 'title', 'timestamp', 'ip', 'clicks'],
  log: ['click_id', 'click_time', 'shorturl', 'referrer', 'user_agent', 'ip_address', 'country_code'],
};
const MARKS = { url: ['keyword', 'url'], log: ['click_time', 'shorturl'] };
type Kind = keyof typeof COLUMNS;

const REMEMBERED_AGENTS = 10_000;
/** Room for MySQL's longest name of a table, and the longest code that can be imported. */
const KEY_LENGTH = 320;

const CUT_SHORT = failure(
  'invalid_input',
  'This dump ends in the middle of a statement, and nothing was imported. Export it again.',
);
const NO_LINKS = failure(
  'invalid_input',
  'This dump holds no links of YOURLS. It needs the rows of the table whose name ends in “url”, such as yourls_url.',
);

function isOf(kind: Kind, { table, columns }: SqlRow): boolean {
  return table.endsWith(kind) && (columns === null || MARKS[kind].every((name) => columns.includes(name)));
}

/** The function that gives a row's value in a column, or null if the row cannot be read. */
function fieldsOf(kind: Kind, row: SqlRow): ((column: string) => string | undefined) | null {
  const [columns, values] = [row.columns ?? COLUMNS[kind], readValues(row.text)];
  return values?.length === columns.length ? (column) => values[columns.indexOf(column)] ?? undefined : null;
}

interface LoggedBots {
  /** Takes any row of the dump. The others answer once all have been added. */
  add(row: SqlRow): void;
  isBot(agent: string): boolean;
  count(table: string, code: string): number;
  isOverLimit(): boolean;
}

/** YOURLS counts bots as clicks, so a link's total is only right once those in the log are taken from it. */
function loggedBots(): LoggedBots {
  const isBotAgent = memo(isBot, REMEMBERED_AGENTS);
  const [named, blank] = [new Map<string, number>(), new Map<string, number>()];
  // A log whose user agents were all blanked does not say that its visitors sent none.
  let hasAgents = false;
  let isOverLimit = false;
  return {
    add(row) {
      const field = isOf('log', row) ? fieldsOf('log', row) : null;
      const agent = field?.('user_agent') ?? '';
      hasAgents ||= agent !== '';
      if (!field || !isBotAgent(agent)) return;
      const [counts, key] = [agent ? named : blank, `${row.table} ${field('shorturl')}`];
      if (key.length > KEY_LENGTH) return;
      if (counts.has(key) || named.size + blank.size < LIMITS.dumpCodesWithBots)
        addTo(counts, detach(key), 1);
      else isOverLimit ||= hasAgents;
    },
    isOverLimit: () => isOverLimit,
    isBot: (agent) => hasAgents && isBotAgent(agent),
    count: (table, code) =>
      (named.get(`${table} ${code}`) ?? 0) + ((hasAgents && blank.get(`${table} ${code}`)) || 0),
  };
}

function toLink(
  row: SqlRow,
  botsOf: (code: string) => number,
  withZone: (time: string) => string,
): RawRow | SkippedRow {
  const { line } = row;
  if (row.text.length > ROW_LENGTH) return tooLong(line);
  const field = fieldsOf('url', row);
  if (!field?.('keyword'))
    return {
      line,
      reason: 'broken_row',
      message: 'The row does not have a keyword and a plain value for each column.',
    };
  const [clicks, bots] = [field('clicks'), botsOf(field('keyword') ?? '')];
  return {
    line,
    code: field('keyword'),
    url: field('url'),
    title: field('title'),
    createdAt: withZone(field('timestamp') ?? ''),
    clicks: bots > 0 && Number(clicks) > 0 ? String(Math.max(0, Number(clicks) - bots)) : clicks,
  };
}

/**
 * Converts a row of YOURLS's log. YOURLS writes its times in UTC, into a DATETIME column, which a dump's zone does
 * not shift. The address and the user agent are not kept.
 */
function toVisit(row: SqlRow, bots: LoggedBots): VisitRow | null {
  const field = fieldsOf('log', row);
  const [code, at] = [field?.('shorturl'), Date.parse(`${field?.('click_time')?.replace(' ', 'T')}Z`)];
  if (!field || !code || Number.isNaN(at)) return null;
  return {
    origin: null,
    code,
    at,
    referrer: field('referrer') ?? '',
    country: field('country_code') ?? '',
    count: 1,
    isBot: bots.isBot(field('user_agent') ?? ''),
  };
}

/** Goes through the whole file first, so that one that is cut short imports nothing. */
export async function openYourlsDump(text: Text, opening: string, notes: string[]): Promise<Result<Source>> {
  const tables = new Set<string>();
  const bots = loggedBots();
  for await (const rows of readSqlRows(text())) {
    if (rows === null) return CUT_SHORT;
    for (const row of rows) {
      if (tables.size < 2 && isOf('url', row)) tables.add(row.table);
      bots.add(row);
    }
  }
  const [links, other] = tables;
  if (links === undefined) return NO_LINKS;
  if (other !== undefined)
    notes.push(
      `The dump holds more than one YOURLS. ${quote(links)} was read, and ${quote(other)} was not: dump that on its own.`,
    );
  if (bots.isOverLimit())
    notes.push(
      `The click log has bots on over ${formatCount(LIMITS.dumpCodesWithBots)} codes. The totals of the codes after those still count their bots as clicks.`,
    );
  const withZone = readDumpZone(opening, notes);
  const log = `${links.slice(0, -'url'.length)}log`;

  return success({
    format: { name: 'yourls-dump' },
    async *read(onBytes) {
      for await (const rows of readSqlRows(text(onBytes)))
        yield (rows ?? [])
          .filter(({ table }) => table === links)
          .map((row) => toLink(row, (code) => bots.count(log, code), withZone));
    },
    async *readVisits(onBytes) {
      let [unread, byBots] = [0, 0];
      for await (const rows of readSqlRows(text(onBytes))) {
        const logged = (rows ?? []).filter((row) => row.table === log && isOf('log', row));
        const visits = logged.map((row) => toVisit(row, bots)).filter((visit) => visit !== null);
        unread += logged.length - visits.length;
        byBots += visits.filter((visit) => visit.isBot).length;
        yield visits;
      }
      if (byBots > 0)
        notes.push(
          `${formatAmount(byBots, 'row')} of the click log came from bots. YOURLS counts those as clicks, and Shrink counts them apart.`,
        );
      if (unread > 0)
        notes.push(
          `${formatAmount(unread, 'row')} of the click log could not be read. The links’ totals still count them.`,
        );
    },
  });
}
