import { stringify } from 'csv-stringify/sync';
import { isoDate } from '$lib/domain/statistics/stored';
import type { Link } from '$lib/domain/links/link';
import { success, type Result } from '$lib/domain/result';
import { exportLinksQuery } from '$lib/domain/transfer/backup';
import { isoTime } from '$lib/domain/time';
import { validate } from '$lib/domain/validate';
import { readClicks } from '../../storage/visits/add-clicks';
import { allLinks, countLinks } from '../../storage/links/lists/link-index';
import { requireAdmin } from '../access';
import { backupText } from './backup';
import { shortUrlOf } from '../links/views';
import type { Caller, Services } from '../services';

const CSV_COLUMNS =
  'code,short_url,url,title,tags,clicks,created_at,starts_at,expires_at,max_clicks,redirect_status,enabled,password_protected,has_rules';
/** Without it, Excel reads the file in a legacy code page. */
const BYTE_ORDER_MARK = '\ufeff';

export interface LinksExport {
  format: 'jsonl' | 'csv';
  fileName: string;
  text: AsyncIterable<string>;
}

/** A spreadsheet shows such a cell as text. The import takes the apostrophe off, so one of its own is doubled. */
function asText(cell: string): string {
  return /^[=+\-@\t\r']/.test(cell) ? `'${cell}` : cell;
}

function tagsCell(tags: readonly string[]): string {
  return tags.some((tag) => tag.includes(',') || tag.startsWith('['))
    ? JSON.stringify(tags)
    : tags.join(', ');
}

function csvRow(services: Services, caller: Caller, link: Link, clicks: number): unknown[] {
  return [
    ...[link.code, shortUrlOf(services, caller, link), link.url, link.title ?? '', tagsCell(link.tags)].map(
      asText,
    ),
    clicks,
    ...[link.createdAt, link.startsAt, link.expiresAt].map((time) => isoTime(time)),
    link.maxClicks,
    link.redirectStatus,
    ...[link.enabled && !link.banned, link.passwordHash !== null, link.rules.length > 0].map(String),
  ];
}

async function* csvText(services: Services, caller: Caller): AsyncGenerator<string> {
  yield `${BYTE_ORDER_MARK}${CSV_COLUMNS}\r\n`;
  for await (const page of allLinks(services.store)) {
    const rows = await Promise.all(
      page.map(async (link) => csvRow(services, caller, link, await readClicks(services.store, link.code))),
    );
    // Quoted, since a spreadsheet that splits at semicolons would otherwise find a formula inside a cell.
    yield stringify(rows, { record_delimiter: 'windows', quoted_match: /[;\t]/ });
  }
}

export async function exportLinks(
  services: Services,
  caller: Caller,
  query: unknown,
): Promise<Result<LinksExport>> {
  const parsed = (await requireAdmin(services, caller)) ?? validate(exportLinksQuery, query);
  if (!parsed.ok) return parsed;
  // If Redis is away, this fails while there is still a status to say so.
  await countLinks(services.store);
  await services.clicks.flush();
  const { format } = parsed.value;
  const text = format === 'csv' ? csvText(services, caller) : backupText(services);
  return success({ format, fileName: `shrink-${isoDate(services.clock())}.${format}`, text });
}
