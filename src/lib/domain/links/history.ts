import { isPublic, type Link } from './link';
import { SETTINGS, type Setting } from './option-columns';
import type { Rule } from '../rules/types';

/** Where a link led before an edit. */
export interface HistoryEntry {
  url: string;
  rules: readonly Rule[];
  forwardPath: boolean;
  expiredUrl?: string;
  replacedAt: number;
  /** False if nobody but the owner could ever see it. Others then get its date only. */
  wasPublic: boolean;
  /** Only the admin sees more than its date. */
  withdrawn?: true;
}

function differs(name: Setting, before: Link, after: Link): boolean {
  return JSON.stringify(before[name]) !== JSON.stringify(after[name]);
}

/** The first request field that decides where the link leads and that the edit changes. */
export function changedDestinationField(before: Link, after: Link): string | undefined {
  return SETTINGS.find(({ name, decidesDestination }) => decidesDestination && differs(name, before, after))
    ?.api;
}

/**
 * True if anyone could ever see the present destination. After an edit, the first chance is the later of the edit
 * and the link's start.
 */
function hasBeenPublic(link: Link, now: number): boolean {
  const firstChance = Math.max(link.updatedAt ?? link.createdAt, link.startsAt ?? 0);
  return link.wasPublic || isPublic(link, Math.min(firstChance, now));
}

/** The link as it is stored after an edit, and what the edit adds to its history. */
export function recordEdit(
  before: Link,
  after: Link,
  now: number,
): { link: Link; entry: HistoryEntry | null } {
  const wasPublic = hasBeenPublic(before, now);
  if (!(['url', 'rules', 'forwardPath', 'expiredUrl'] as const).some((name) => differs(name, before, after)))
    return { link: { ...after, updatedAt: now, wasPublic }, entry: null };
  return {
    link: {
      ...after,
      health: null,
      updatedAt: now,
      wasPublic: false,
      hasHiddenPast: before.hasHiddenPast || !wasPublic,
    },
    entry: {
      url: before.url,
      rules: before.rules,
      forwardPath: before.forwardPath,
      ...(before.expiredUrl !== null && { expiredUrl: before.expiredUrl }),
      replacedAt: now,
      wasPublic,
    },
  };
}
