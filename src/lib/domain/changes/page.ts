// What the page of changes and its server say to each other.
import type { LinkFields } from '../links/link-fields';
import type { Picked, View } from '../links/list-page';
import type { Failure } from '../result';
import type { ChangeResult, ChangeView } from './schema';
import type { RefusedLink } from './selection';

export interface ChangesPage {
  view: View;
  /** Null shows the recent changes alone. */
  picked: Picked | null;
  kind: 'replace' | 'set';
  blank: LinkFields;
  hosts: string[];
  changes: ChangeView[];
}

export interface ChangeReport {
  message: string;
  sample: ChangeResult['sample'];
  /** The first of them. */
  refused: RefusedLink[];
  refusedCount: number;
  /** For a preview: how many links it would change, and when it was made. */
  preview?: { changed: number; at: number };
  /** The change that can be undone. */
  id?: string | null;
}

export interface ChangeAnswer {
  report?: ChangeReport;
  failure?: Failure;
  typed?: Record<string, string | undefined>;
}
