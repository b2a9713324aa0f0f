import type { Rule } from '../rules/types';
import { DAY_MS } from '../time';
import type { LinkName } from '../urls/ref';

/** How long an expired link stays, so that its owner can read its statistics or extend it. */
export const EXPIRY_GRACE_MS = 30 * DAY_MS;

export const REDIRECT_STATUSES = [301, 302, 307, 308] as const;
export type RedirectStatus = (typeof REDIRECT_STATUSES)[number];

/** No token has this hash. */
export const NO_STATS_TOKEN = '-';

export function isPermanent(status: number): boolean {
  return status === 301 || status === 308;
}

/** What a link has unless it says otherwise. Times are milliseconds since 1970. */
export interface LinkOptions {
  /** A link has one owner at most: a token, or a workspace. */
  tokenHash: string | null;
  workspace: string | null;
  expiresAt: number | null;
  startsAt: number | null;
  maxClicks: number | null;
  passwordHash: string | null;
  /** Set while the statistics are private. A workspace's link has NO_STATS_TOKEN. */
  statsTokenHash: string | null;
  forcePreview: boolean;
  forwardQuery: boolean;
  /** Whether what follows the code goes on to the destination. */
  forwardPath: boolean;
  redirectStatus: RedirectStatus;
  listed: boolean;
  locked: boolean;
  enabled: boolean;
  banned: boolean;
  title: string | null;
  tags: readonly string[];
  rules: readonly Rule[];
  /** Which of the main set's hosts its short URL names. */
  domain: string | null;
  updatedAt: number | null;
  /** Whether anyone could see the present destination at some time before the last edit. */
  wasPublic: boolean;
  /** Whether its history holds a destination that was never public. */
  hasHiddenPast: boolean;
}

export interface Link extends LinkOptions, LinkName {
  /** Tells this link from an earlier or later one with the same code. */
  id: string;
  url: string;
  createdAt: number;
}

export const DEFAULT_OPTIONS: Readonly<LinkOptions> = {
  tokenHash: null,
  workspace: null,
  expiresAt: null,
  startsAt: null,
  maxClicks: null,
  passwordHash: null,
  statsTokenHash: null,
  forcePreview: false,
  forwardQuery: false,
  forwardPath: false,
  redirectStatus: 302,
  listed: false,
  locked: false,
  enabled: true,
  banned: false,
  title: null,
  tags: [],
  rules: [],
  domain: null,
  updatedAt: null,
  wasPublic: false,
  hasHiddenPast: false,
};

/** Every link starts as a copy of this. A copy that gains a field costs V8 many times what this one does. */
export const BLANK_LINK: Readonly<Link> = {
  ownDomain: null,
  code: '',
  id: '',
  url: '',
  createdAt: 0,
  ...DEFAULT_OPTIONS,
};

export const LINK_STATES = [
  'active',
  'scheduled',
  'expired',
  'disabled',
  'banned',
  'blocked',
  'used_up',
] as const;
export type LinkState = (typeof LINK_STATES)[number];

/** What the link itself says, which is never `blocked`. `clicks` matters only with a click limit. */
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

/** When Redis removes the link and all that belongs to it. */
export function purgeAt(link: Link): number | null {
  return link.expiresAt === null ? null : link.expiresAt + EXPIRY_GRACE_MS;
}

/** Whether the code must never be given out again once the link is gone. */
export function keepsItsCode(link: Link): boolean {
  return link.locked || link.banned;
}
