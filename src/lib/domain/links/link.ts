import { DAY_MS } from '../time';
import type { LinkName } from '../urls/ref';
import { DEFAULT_OPTIONS, type LinkOptions } from './option-columns';
import type { LINK_STATES } from './states';

/** How long an expired link stays, so that its owner can read its statistics or extend it. */
export const EXPIRY_GRACE_MS = 30 * DAY_MS;

export type RedirectStatus = Link['redirectStatus'];

/** No token has this hash. */
export const NO_STATS_TOKEN = '-';

export function isPermanent(status: number): boolean {
  return status === 301 || status === 308;
}

export interface Link extends LinkOptions, LinkName {
  /** Tells this link from an earlier or later one with the same code. */
  id: string;
  url: string;
  createdAt: number;
}

/** Every link starts as a copy of this. A copy that gains a field costs V8 many times what this one does. */
export const BLANK_LINK: Readonly<Link> = {
  ownDomain: null,
  code: '',
  id: '',
  url: '',
  createdAt: 0,
  ...DEFAULT_OPTIONS,
};

export type LinkState = (typeof LINK_STATES)[number];

/**
 * Computes the link's state, which is never `blocked`: that depends on the blocked domains. `clicks` matters only
 * with a click limit.
 */
export function linkState(link: Link, now: number, clicks = 0): LinkState {
  if (link.banned) return 'banned';
  if (link.expiresAt !== null && now >= link.expiresAt) return 'expired';
  if (link.startsAt !== null && now < link.startsAt) return 'scheduled';
  if (!link.enabled) return 'disabled';
  return link.maxClicks !== null && clicks >= link.maxClicks ? 'used_up' : 'active';
}

/** Whether a visitor gets the destination only by passing the gate, which uses a click. */
export function isProtected(link: Link): boolean {
  return link.passwordHash !== null || link.maxClicks !== null;
}

/** Whether anyone may see the link's destinations and history. */
export function isPublic(link: Link, now: number): boolean {
  return !isProtected(link) && linkState(link, now) === 'active';
}

/** When an expired link's grace ends. The list of expiring links is ordered by it. */
export function graceEnd(link: Link): number | null {
  return link.expiresAt === null ? null : link.expiresAt + EXPIRY_GRACE_MS;
}

/** When Redis removes the link and all that belongs to it. One that leads somewhere after its end stays. */
export function purgeAt(link: Link): number | null {
  return link.expiredUrl === null ? graceEnd(link) : null;
}

/** Whether the code must never be given out again once the link is gone. */
export function keepsItsCode(link: Link): boolean {
  return link.locked || link.banned;
}
