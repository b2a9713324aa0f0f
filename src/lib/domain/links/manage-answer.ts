import type { LinkFields } from './link-fields';
import type { Failure } from '../result';
import type { ManagedLink } from './responses';

export type ManageAction = 'open' | 'save' | 'enable' | 'disable' | 'lock' | 'delete';

/** What the manage page gets back from any of its forms. */
export interface ManageAnswer {
  token?: string;
  /** Present once the token, or the admin's session, has opened the link. */
  link?: ManagedLink;
  /** `nothing` is a save with no changes. */
  done?: Exclude<ManageAction, 'open'> | 'nothing';
  statsToken?: string;
  failure?: Failure;
  /** A refused edit: what the form held, and what it first showed. */
  draft?: { fields: LinkFields; shown: LinkFields };
}
