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
