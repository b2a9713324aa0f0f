import type { Failure } from '../result';
import type { BLANK_LINK_FIELDS } from './form-options';
import type { DeletedLink, ManagedLink } from './responses';
import type { Versions } from './settings';

/** A checkbox holds CHECKED or nothing. An empty control means the default. */
export type LinkFields = typeof BLANK_LINK_FIELDS;
export type FieldName = keyof LinkFields;

export const UTM_FIELDS = ['utm_source', 'utm_medium', 'utm_campaign', 'utm_term', 'utm_content'] as const;

/** The choice of lifetime that hands over to `expires_at`. */
export const CUSTOM_EXPIRY = 'custom';
export const CHECKED = 'on';
/** Starts the names of the hidden controls in which the edit form says what it first showed. */
export const SHOWN_PREFIX = 'shown.';

/** The control among `fields` that a failure belongs to: `tags` for `tags[3]`, and `url` for `urls`. */
export function fieldAtFault(failure: Failure | undefined, fields: Partial<LinkFields>): string | undefined {
  const name = failure?.field?.replace(/[.[].*/, '').replace(/^urls$/, 'url');
  return name && Object.hasOwn(fields, name) ? name : undefined;
}

export function errorOf(failure: Failure | undefined, name: FieldName): string | undefined {
  return fieldAtFault(failure, { [name]: '' }) && failure?.message;
}

const PLAINLY_A_URL = /^["'<]?([a-z][a-z\d+.-]*:\/\/|(mailto|tel|sms|magnet):.|www\.|[^./]+\.[^/]{2,}\/)/i;
const BARE_HOST = /^[^./:]+\.[^/]{2,}$/;

/** Whether a list's first line names its columns. */
export function isHeaderRow(line: string): boolean {
  return (
    !/[./:]/.test(line) &&
    /\b(url|link|add?ress|destin|ziel|lien|enlace)|リンク|链接|网址|رابط/i.test(line.replaceAll('_', ' '))
  );
}

/** A spreadsheet quotes a cell that has a line break in it, and that is still one row. */
const QUOTED_CELL = /(^|\t)"(?:[^"\t]|""){0,2000}"(?=\t|$)/gm;

/**
 * The lines of the form's field, with the blank ones that come before a URL, and a blank for a header row. A browser without JavaScript pastes a
 * list into a one-line field with spaces for its line ends, so a single line is cut at its spaces when it plainly
 * holds several URLs.
 */
export function splitLines(typed: string): string[] {
  const lines = typed
    .replace(/\r\n?/g, '\n')
    .replace(QUOTED_CELL, (cell) => cell.replaceAll('\n', ' '))
    .trimEnd()
    .split('\n')
    .map((line) => line.trim());
  if (lines.filter(Boolean).length !== 1)
    return lines.map((line, at) => (at === 0 && isHeaderRow(line) ? '' : line));
  const words = typed.trim().split(/\s+/);
  // A space after a path may belong to it, as in /my file.pdf. One after a bare host cannot.
  const startsWithHost = BARE_HOST.test(words[0] ?? '');
  const urls = words.filter((word) => PLAINLY_A_URL.test(word) || (startsWithHost && BARE_HOST.test(word)));
  return urls.length > 1 ? words : lines;
}

export function splitUrls(typed: string): string[] {
  return splitLines(typed).filter(Boolean);
}

export type ManageAction =
  | 'open'
  | 'save'
  | 'discard'
  | 'enable'
  | 'disable'
  | 'lock'
  | 'delete'
  | 'restore'
  | 'goBack'
  | 'withdraw'
  | 'card';

/** What the manage page gets back from any of its forms. */
export interface ManageAnswer {
  token?: string;
  /** Present once the token, or a session, has opened the link. */
  link?: ManagedLink & Versions;
  /** For a workspace's viewer. */
  readOnly?: boolean;
  /** For how long this caller's delete can be undone, and whether it may withdraw a history entry and set a card. */
  powers?: { trashDays: number; withdraws: boolean; setsCard: boolean };
  /** After a delete. */
  deleted?: DeletedLink & Pick<ManagedLink, 'workspace'>;
  /** `nothing` is a save with no changes. */
  done?: Exclude<ManageAction, 'open'> | 'nothing';
  statsToken?: string;
  failure?: Failure;
  /** A refused edit: what the form held, and what it first showed. */
  draft?: { fields: LinkFields; shown: LinkFields; seen: string };
}
