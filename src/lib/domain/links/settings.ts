import type { Failure } from '../result';
import type { Link } from './link';

/** What an owner can set, as a sentence names it. */
export const SETTINGS = {
  url: 'the destination',
  rules: 'the rules',
  expiresAt: 'the expiry',
  startsAt: 'the start',
  maxClicks: 'the click limit',
  passwordHash: 'the password',
  title: 'the title',
  tags: 'the tags',
  redirectStatus: 'the redirect status',
  domain: 'the domain',
  forcePreview: 'the forced preview',
  statsTokenHash: 'the privacy of the statistics',
  forwardQuery: 'query forwarding',
  listed: 'the public listing',
  forwardPath: 'path forwarding',
} satisfies Partial<Record<keyof Link, string>>;
export type Setting = keyof typeof SETTINGS;

export interface Versions {
  /** Changes with every edit, and not with clicks. */
  version: string;
  /** A digest of each setting, by which a form tells what it showed. */
  seen: string;
}

/** An edit that would replace, or lock, what its sender has not seen. */
export interface Conflict extends Failure {
  settings: Setting[];
  /** For sending the edit again, by someone who now knows of these settings. */
  seen: string;
}

export function isConflict(failure: Failure | undefined): failure is Conflict {
  return failure !== undefined && 'settings' in failure;
}
