import type { Picked, View } from '../links/list-page';
import type { CheckView } from './schema';

/** What the page of checks gets from its server. */
export interface ChecksPage {
  view: View;
  /** Null shows the recent checks alone. */
  picked: Picked | null;
  checks: CheckView[];
}
