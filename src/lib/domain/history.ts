import { isPublic, type Link } from './link';

/** Where a link led before an edit. */
export interface HistoryEntry {
  url: string;
  replacedAt: number;
  /** False if nobody but the owner could ever see it. Others then get its date only. */
  wasPublic: boolean;
}

export function leadsElsewhere(before: Link, after: Link): boolean {
  return before.url !== after.url;
}

/** Between two edits a link is public, if at all, from the later of the edit and its start. */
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
  const entry = leadsElsewhere(before, after) ? { url: before.url, replacedAt: now, wasPublic } : null;
  return { link: { ...after, updatedAt: now, wasPublic: wasPublic && entry === null }, entry };
}
