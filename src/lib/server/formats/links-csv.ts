import { stringify } from 'csv-stringify/sync';
import type { Link } from '$lib/domain/links/link';
import { optionsWith, viewedValue } from '$lib/domain/links/option-columns';
import type { CreatedLink } from '$lib/domain/links/responses';
import { asText, BYTE_ORDER_MARK } from '$lib/domain/spreadsheet';
import { isoTime } from '$lib/domain/time';

function tagsCell(tags: readonly string[]): string {
  return tags.some((tag) => tag.includes(',') || tag.startsWith('['))
    ? JSON.stringify(tags)
    : tags.join(', ');
}

type Cell = (link: Link, shortUrl: string, clicks: number) => unknown;

/** Programs read the columns by position, so these stay in their order. */
const FIXED: Record<string, Cell> = {
  code: (link) => asText(link.code),
  short_url: (_, shortUrl) => asText(shortUrl),
  url: (link) => asText(link.url),
  title: (link) => asText(link.title ?? ''),
  tags: (link) => asText(tagsCell(link.tags)),
  clicks: (_, __, clicks) => clicks,
  created_at: (link) => isoTime(link.createdAt),
  starts_at: (link) => isoTime(link.startsAt),
  expires_at: (link) => isoTime(link.expiresAt),
  max_clicks: (link) => link.maxClicks,
  redirect_status: (link) => link.redirectStatus,
  enabled: (link) => String(link.enabled && !link.banned),
  password_protected: (link) => String(link.passwordHash !== null),
  has_rules: (link) => String(link.rules.length > 0),
  forward_path: (link) => String(link.forwardPath),
};

/** Every other option that is on or off, or a URL, follows, in the order of the table of options. */
const COLUMNS = Object.entries(FIXED).concat(
  optionsWith('api')
    .filter(({ api, input }) => (input === 'switch' || input === 'url') && !(api in FIXED))
    .map((option) => [option.api, (link) => asText(String(viewedValue(option, link) ?? ''))]),
);

export const CSV_HEADER = `${BYTE_ORDER_MARK}${COLUMNS.map(([name]) => name).join(',')}\r\n`;

export function csvRow(link: Link, shortUrl: string, clicks: number): unknown[] {
  return COLUMNS.map(([, cell]) => cell(link, shortUrl, clicks));
}

export const RESULT_CSV_HEADER = `${BYTE_ORDER_MARK}url,short_url,manage_url,title,error\r\n`;

/** What became of one line of a list: its link, its refusal, or nothing if it was blank. */
export function resultCsvRow(outcome?: CreatedLink | { url: string; error: string }): string[] {
  if (outcome === undefined) return ['', '', '', '', ''];
  if ('error' in outcome) return [outcome.url, '', '', '', outcome.error].map(asText);
  return [outcome.originalUrl, outcome.shortUrl, outcome.manageUrl, outcome.title ?? '', ''].map(asText);
}

/**
 * Writes CSV lines. Cells with a semicolon or tab are quoted, or a spreadsheet that splits there could find a
 * formula.
 */
export function csvLines(rows: unknown[][]): string {
  return stringify(rows, { record_delimiter: 'windows', quoted_match: /[;\t]/ });
}
