import { DAY_MS } from './time';

/** How long an expired link stays, so that its owner can read its statistics or extend it. */
export const EXPIRY_GRACE_MS = 30 * DAY_MS;

/** Times are milliseconds since 1970. */
export interface Link {
  code: string;
  /** Tells this link from an earlier or later one with the same code. */
  id: string;
  url: string;
  createdAt: number;
  expiresAt: number | null;
  /** Null for a link that nobody owns. */
  tokenHash: string | null;
}

export type LinkState = 'active' | 'expired';

export function linkState(link: Link, now: number): LinkState {
  return link.expiresAt !== null && now >= link.expiresAt ? 'expired' : 'active';
}

/** When Redis removes the link and all that belongs to it. */
export function purgeAt(link: Link): number | null {
  return link.expiresAt === null ? null : link.expiresAt + EXPIRY_GRACE_MS;
}
