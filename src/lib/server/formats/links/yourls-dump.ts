// A dump of YOURLS's database. Its two tables are known by their columns, whatever their prefix.
import type { Text } from '../text/text';
import { formatAmount } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { readSqlRows, readValues, type SqlRow } from '../sql/rows';
import { ROW_LENGTH, tooLong } from '../text/lines';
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

function toLink(row: SqlRow): RawRow | SkippedRow {
  const { line } = row;
  if (row.text.length > ROW_LENGTH) return tooLong(line);
  const field = fieldsOf('url', row);
  if (!field?.('keyword'))
    return {
      line,
      reason: 'broken_row',
      message: 'The row does not have a keyword and a plain value for each column.',
    };
  return {
    line,
    code: field('keyword'),
    url: field('url'),
    title: field('title'),
    createdAt: field('timestamp'),
    clicks: field('clicks'),
  };
}

/** Converts a row of YOURLS's log, whose times are UTC. The address and the user agent are not kept. */
function toVisit(row: SqlRow): VisitRow | null {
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
    isBot: false,
  };
}

/** Goes through the whole file first, so that one that is cut short imports nothing. */
export async function openYourlsDump(text: Text, notes: string[]): Promise<Result<Source>> {
  const tables = new Set<string>();
  for await (const rows of readSqlRows(text())) {
    if (rows === null) return CUT_SHORT;
    for (const row of rows) if (tables.size < 2 && isOf('url', row)) tables.add(row.table);
  }
  const [links, other] = tables;
  if (links === undefined) return NO_LINKS;
  if (other !== undefined)
    notes.push(
      `The dump holds more than one YOURLS. ${quote(links)} was read, and ${quote(other)} was not: dump that on its own.`,
    );
  const log = `${links.slice(0, -'url'.length)}log`;

  return success({
    format: { name: 'yourls-dump' },
    async *read(onBytes) {
      for await (const rows of readSqlRows(text(onBytes)))
        yield (rows ?? []).filter(({ table }) => table === links).map(toLink);
    },
    async *readVisits(onBytes) {
      let unread = 0;
      for await (const rows of readSqlRows(text(onBytes))) {
        const logged = (rows ?? []).filter((row) => row.table === log && isOf('log', row));
        const visits = logged.map(toVisit).filter((visit) => visit !== null);
        unread += logged.length - visits.length;
        yield visits;
      }
      if (unread > 0)
        notes.push(
          `${formatAmount(unread, 'row')} of the click log could not be read. The links’ totals still count them.`,
        );
    },
  });
}
