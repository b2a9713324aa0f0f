import type { Failure } from '../result';
import type { Setting } from './option-columns';

export interface Versions {
  /** Changes with every edit, and not with clicks. */
  version: string;
  /** A digest of each setting, by which a form tells what it showed. */
  seen: string;
}

/** An edit that would replace, or lock, what its sender has not seen. */
export interface Conflict extends Failure {
  settings: { name: Setting; label: string }[];
  /** For sending the edit again, by someone who now knows of these settings. */
  seen: string;
}

export function isConflict(failure: Failure | undefined): failure is Conflict {
  return failure !== undefined && 'settings' in failure;
}
