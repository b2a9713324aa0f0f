// What the pages that list links and their server say to each other. Without zod, to keep the pages small.
import type { Failure, Result } from '../result';
import type { LinkFields } from './link-fields';
import type { LinkList } from './link-list';
import type { OwnerView, TagCount } from './responses';
import type { Versions } from './settings';

export const VIEW_NAMES = ['workspace', 'search', 'tag', 'domain', 'state', 'sort', 'cursor'] as const;

/** Which links a list shows, as its address says. */
export type View = Partial<Record<(typeof VIEW_NAMES)[number], string>>;

/** The query string of a view, without its `?`. */
export function queryOf(view: View): string {
  return new URLSearchParams(
    VIEW_NAMES.flatMap((name) => (view[name] ? [[name, view[name]]] : [])),
  ).toString();
}

export const BATCH_ACTIONS = ['tag', 'untag', 'enable', 'disable', 'delete'] as const;
export type BatchAction = (typeof BATCH_ACTIONS)[number];

/** What must be confirmed before it is done: to the links with these refs, or to the view's tag. */
export interface Question {
  action: BatchAction | 'renameTag' | 'removeTag';
  refs: string[];
}

/** Reads the action that a form wants confirmed: `ask` with a `link` for each selected row, or `delete` for one row. */
export function questionIn(fields: URLSearchParams | FormData): Question | null {
  const one = fields.get('delete');
  if (one) return { action: 'delete', refs: [String(one)] };
  const asked = fields.get('ask');
  if (asked === 'renameTag' || asked === 'removeTag') return { action: asked, refs: [] };
  const action = BATCH_ACTIONS.find((each) => each === asked);
  const refs = [...new Set(fields.getAll('link').map(String))];
  return action && refs.length > 0 ? { action, refs } : null;
}

/** Starts the name of the field by which a confirmed form names a link. */
export const LINK_PREFIX = 'link:';

export interface ListPage {
  view: View;
  /** `recent` has each link's clicks on the last days. Null for a role that only creates. */
  found: Result<LinkList & { recent: number[][] }> | null;
  tags: TagCount[];
  /** Those on which the caller may create links. */
  hosts: string[];
  /** Those by which it may filter. */
  domains: string[];
  may: Record<'create' | 'edit' | 'ban', boolean>;
  /** For how long a delete can be undone. */
  trashDays: number;
  /** Only a page without JavaScript has these two in its address. */
  question: Question | null;
  isCreating: boolean;
}

/** A quick edit: the link as it is stored, and after a refusal what the form held and first showed. */
export interface Editing {
  link: OwnerView & Versions;
  draft?: { fields: LinkFields; shown: LinkFields; seen: string };
  failure?: Failure;
}

/** What any of a list's forms gets back. */
export interface ListAnswer {
  done?: string;
  /** Of the links that a delete has put into the trash, separated by commas. */
  trashIds?: string;
  failure?: Failure;
  /** The short URLs of new links. */
  created?: string[];
  /** A new link that was refused. */
  creating?: { fields: LinkFields; failure: Failure };
  editing?: Editing;
}
