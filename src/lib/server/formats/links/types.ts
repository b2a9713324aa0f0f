import type { RedirectStatus } from '$lib/domain/links/link';
import type { OptionName } from '$lib/domain/links/option-columns';
import type { FileColumn } from '$lib/domain/transfer/columns';
import type { SkippedRow } from '$lib/domain/transfer/import';

/** Where a domain's root leads, and where its unknown codes do: to a URL, or to the main set's links. */
export type DomainTarget = 'home_url' | 'not_found_url' | 'fallback_to_main';

/** One link of a file. Its code and destination are not checked yet. Times are milliseconds since 1970. */
export interface ImportRow {
  /** Where it starts in the file, from 1. A row with two codes gives two links with one line. */
  line: number;
  /** Null asks for a generated code. */
  code: string | null;
  /** Where the old short link was, such as `https://s.example`. Null if the file does not say. */
  origin: string | null;
  /** As written. */
  url: string;
  forwardPath: boolean;
  forwardQuery?: boolean;
  /** As written. */
  expiredUrl?: string;
  /** The other options that are on or off, where the file has them. */
  switches?: Partial<Record<OptionName, boolean>>;
  /** As the API takes them, and not checked yet. */
  rules?: unknown[];
  /** The row is no link, but this setting of its domain. */
  setting?: DomainTarget;
  createdAt: number | null;
  clicks: number;
  title: string | null;
  tags: string[];
  startsAt: number | null;
  expiresAt: number | null;
  maxClicks: number | null;
  /** Null where the file does not say. */
  redirectStatus: RedirectStatus | null;
  enabled: boolean;
  /** It is disabled only for want of its password. */
  enabledWithPassword?: true;
  /** What did not come along, such as why it comes in disabled. */
  note?: string;
}

/** Visits that the old server logged: one, or several with the same time and sources. It names no visitor. */
export interface VisitRow extends Pick<ImportRow, 'origin'> {
  code: string;
  /** Null for an entry of an all-time list: a referrer or a country, of visits that the link's total holds. */
  at: number | null;
  /**
   * A URL, or empty for none. With neither this nor a country, the row is a rough sum of a window that moves
   * from one import to the next. A link's newest window comes first.
   */
  referrer: string | null;
  country: string | null;
  count: number;
  isBot: boolean;
}

export interface OpenedImport {
  format: string;
  columns: FileColumn[];
  /** What was assumed. Complete once the rows have been read. */
  notes: string[];
  rows: AsyncIterable<(ImportRow | SkippedRow)[]>;
  /** For a file with a log of clicks. Read it after the rows. */
  visits?: AsyncIterable<VisitRow[]>;
}

export function isSkipped(row: object): row is SkippedRow {
  return 'reason' in row;
}
