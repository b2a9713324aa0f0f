// What the pages that list links and their server say to each other. Without zod, to keep the pages small.
import type { Failure, Result } from '../result';
import type { LinkFields } from './link-fields';
import type { LinkList } from './link-list';
import type { OwnerView, TagCount } from './responses';
import type { Versions } from './settings';

export const VIEW_NAMES = [
  'workspace',
  'search',
  'tag',
  'domain',
  'state',
  'health',
  'sort',
  'cursor',
] as const;

/** Which links a list shows, as its address says. */
export type View = Partial<Record<(typeof VIEW_NAMES)[number], string>>;

/** The query string of a view, without its `?`. */
export function queryOf(view: View): string {
  return new URLSearchParams(
    VIEW_NAMES.flatMap((name) => (view[name] ? [[name, view[name]]] : [])),
  ).toString();
}

/** The part of a view that chooses links. */
export function filterOf({ search, tag, domain, state, health }: View): View {
  return Object.fromEntries(
    Object.entries({ search, tag, domain, state, health }).filter(([, value]) => value),
  );
}

/** The selected links: those with these refs, or all that the view's filter matches. */
export interface Picked {
  refs: string[];
  all?: boolean;
}

/** Reads the selection's form, which has `all` or a `link` for each selected row. */
export function pickedIn(fields: URLSearchParams | FormData): Picked | null {
  if (fields.has('all')) return { refs: [], all: true };
  const refs = [...new Set(fields.getAll('link').map(String))];
  return refs.length > 0 ? { refs } : null;
}

/** The end of a query string from which `pickedIn` reads this selection. */
export function pickedQuery(picked: Picked | null): string {
  return picked?.all
    ? '&all=on'
    : (picked?.refs ?? []).map((ref) => `&link=${encodeURIComponent(ref)}`).join('');
}

export const BATCH_ACTIONS = ['tag', 'untag', 'enable', 'disable', 'delete'] as const;
type BatchAction = (typeof BATCH_ACTIONS)[number];

/** What must be confirmed before it is done: to the links with these refs, or to the view's tag. */
export interface Question extends Picked {
  action: BatchAction | 'renameTag' | 'removeTag';
}

/** Reads the action that a form wants confirmed: `ask` with a `link` for each selected row, or `delete` for one row. */
export function questionIn(fields: URLSearchParams | FormData): Question | null {
  const one = fields.get('delete');
  if (one) return { action: 'delete', refs: [String(one)] };
  const asked = fields.get('ask');
  if (asked === 'renameTag' || asked === 'removeTag') return { action: asked, refs: [] };
  const action = BATCH_ACTIONS.find((each) => each === asked);
  const picked = pickedIn(fields);
  return action && picked ? { action, ...picked } : null;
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
  may: Record<'create' | 'edit' | 'check' | 'ban', boolean>;
  /** How many links are broken, whatever the view. */
  broken: number;
  /** For how long a delete can be undone. */
  trashDays: number;
  /** Only a page without JavaScript has these two in its address. */
  question: Question | null;
  isCreating: boolean;
  /** The selection that an action came back with. */
  picked: Picked | null;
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
  /** What the message's Undo sends: a change, or the ids of deleted links, separated by commas. */
  undo?: string;
  failure?: Failure;
  /** The short URLs of new links. */
  created?: string[];
  /** A new link that was refused. */
  creating?: { fields: LinkFields; failure: Failure };
  editing?: Editing;
}
