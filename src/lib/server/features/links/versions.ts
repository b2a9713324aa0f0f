import { hash } from 'node:crypto';
import type { Link } from '$lib/domain/links/link';
import { SETTINGS } from '$lib/domain/links/option-columns';
import type { Conflict, Versions } from '$lib/domain/links/settings';
import { failure, type Failure } from '$lib/domain/result';

/** What the sender of a change takes the link to be. With neither, the last change wins. */
export interface Expected {
  /** The link must be at one of these. */
  versions?: string[];
  /** Only the settings that the edit touches must be as they were. */
  seen?: string;
}

const ALL_OF = new Intl.ListFormat('en-GB');

const STALE = failure(
  'precondition_failed',
  'The link has changed since it had this ETag. Read it again, and send the new one in If-Match.',
  'If-Match',
);

function digest(value: unknown): string {
  return hash('sha256', JSON.stringify(value)).slice(0, 16);
}

function digestsOf(link: Link): string[] {
  return SETTINGS.map(({ name }) => digest([link.id, link[name]]));
}

export function versionsOf(link: Link): Versions {
  const seen = digestsOf(link).join('.');
  return { version: digest([seen, link.updatedAt, link.enabled, link.locked, link.banned]), seen };
}

export function staleRefusal(link: Link, { versions }: Expected): Failure | null {
  return versions === undefined || versions.includes(versionsOf(link).version) ? null : STALE;
}

/** Two edits of different settings do not conflict, and nor do two that agree. */
export function conflictOf(before: Link, after: Link, expected: Expected): Conflict | null {
  if (!expected.seen) return null;
  const [seen, stored, wanted] = [expected.seen.split('.'), digestsOf(before), digestsOf(after)];
  const locks = after.locked && !before.locked;
  const settings = SETTINGS.filter(
    ({ decidesDestination }, index) =>
      stored[index] !== seen[index] && (stored[index] !== wanted[index] || (locks && decidesDestination)),
  );
  if (settings.length === 0) return null;
  const names = ALL_OF.format(settings.map(({ label }) => label));
  const outcome = locks ? 'The link is not locked.' : 'Nothing is saved yet.';
  return {
    ...failure('changed', `Another edit has changed ${names} since you opened this page. ${outcome}`),
    settings: settings.map(({ name, label }) => ({ name, label })),
    seen: SETTINGS.map((setting, index) => (settings.includes(setting) ? stored : seen)[index]).join('.'),
  };
}
