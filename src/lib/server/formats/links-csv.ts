import { stringify } from 'csv-stringify/sync';
import type { Link } from '$lib/domain/links/link';
import type { CreatedLink } from '$lib/domain/links/responses';
import { isoTime } from '$lib/domain/time';

const CSV_COLUMNS =
  'code,short_url,url,title,tags,clicks,created_at,starts_at,expires_at,max_clicks,redirect_status,enabled,password_protected,has_rules,forward_path';

/** Without it, Excel reads the file in a legacy code page. */
export const BYTE_ORDER_MARK = '\ufeff';

/** A spreadsheet shows such a cell as text. The import takes the apostrophe off, so one of its own is doubled. */
export function asText(cell: string): string {
  return /^[=+\-@\t\r']/.test(cell) ? `'${cell}` : cell;
}

function tagsCell(tags: readonly string[]): string {
  return tags.some((tag) => tag.includes(',') || tag.startsWith('['))
    ? JSON.stringify(tags)
    : tags.join(', ');
}

export const CSV_HEADER = `${BYTE_ORDER_MARK}${CSV_COLUMNS}\r\n`;

export function csvRow(link: Link, shortUrl: string, clicks: number): unknown[] {
  return [
    ...[link.code, shortUrl, link.url, link.title ?? '', tagsCell(link.tags)].map(asText),
    clicks,
    ...[link.createdAt, link.startsAt, link.expiresAt].map((time) => isoTime(time)),
    link.maxClicks,
    link.redirectStatus,
    ...[
      link.enabled && !link.banned,
      link.passwordHash !== null,
      link.rules.length > 0,
      link.forwardPath,
    ].map(String),
  ];
}

export const RESULT_CSV_HEADER = `${BYTE_ORDER_MARK}url,short_url,manage_url,title,error\r\n`;

/** What became of one line of a list: its link, its refusal, or nothing if it was blank. */
export function resultCsvRow(outcome?: CreatedLink | { url: string; error: string }): string[] {
  if (outcome === undefined) return ['', '', '', '', ''];
  if ('error' in outcome) return [outcome.url, '', '', '', outcome.error].map(asText);
  return [outcome.originalUrl, outcome.shortUrl, outcome.manageUrl, outcome.title ?? '', ''].map(asText);
}

/** Quoted, since a spreadsheet that splits at semicolons would otherwise find a formula inside a cell. */
export function csvLines(rows: unknown[][]): string {
  return stringify(rows, { record_delimiter: 'windows', quoted_match: /[;\t]/ });
}
