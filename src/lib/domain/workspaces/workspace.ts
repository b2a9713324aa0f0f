import type { MEMBER_ROLES, Role } from './roles';

/** In place of an id: the whole server, for an admin whose browser is also in a workspace. */
export const ALL_WORKSPACES = 'all';

export const KEY_PREFIX = 'shk_';
/** Kutt's browser extension takes a key of no other length. */
export const KEY_LENGTH = 40;
/** The prefix, the workspace's id, and the secret. Earlier releases made secrets of 48 hex digits. */
export const KEY_SHAPE = /shk_([0-9a-zA-Z]{12})_(?:[0-9a-f]{48}|[0-9a-zA-Z]{23}(?![0-9a-zA-Z]))/;

/** Whether the admin could have given this to a key. Shrink's own keys and tokens are never looked for among those. */
export function couldBeGiven(secret: string): boolean {
  return !secret.startsWith(KEY_PREFIX) && !/^[0-9a-f]{48}$/.test(secret);
}

export interface Key {
  id: string;
  name: string;
  role: Role;
  /** A reporter's key with a tag opens only the links that have it. */
  tag?: string;
  /** Of the whole key. That of a given secret is keyed by the encryption key. */
  hash: string;
  /** The admin gave its secret. */
  given?: boolean;
  /** Its secret, encrypted, if it takes timed signatures. */
  sealed?: string;
  createdAt: number;
  expiresAt: number | null;
}

/** The key with which a workspace is made. */
export const FIRST_KEY = { name: 'First key', role: 'owner' } as const;

/** Who gets a role through single sign-on. It has one of the two. */
export interface Member {
  group?: string;
  /** In lower case. */
  email?: string;
  role: (typeof MEMBER_ROLES)[number];
}

export interface Workspace {
  id: string;
  name: string;
  /** Null follows the server's. */
  zone: string | null;
  createdAt: number;
  /** False for one that was made anonymously, until the admin says otherwise. */
  trusted: boolean;
  /** Its links' destinations are checked once a week. */
  checkLinks?: boolean;
  keys: Key[];
  members: Member[];
}

/** Someone whom the provider has vouched for. */
export interface Person {
  /** The id of their personal workspace, which is derived from the issuer and the subject. */
  id: string;
  name: string;
  /** Only a verified one, in lower case. */
  email: string | null;
  groups: string[];
}

export function isValid({ expiresAt }: Key, now: number): boolean {
  return expiresAt === null || now < expiresAt;
}

export function rolesOf(person: Person, { id, members, trusted }: Workspace): Role[] {
  if (person.id === id) return ['owner'];
  const isMeant = ({ group, email }: Member): boolean =>
    group === undefined ? email === person.email : person.groups.includes(group);
  return trusted ? members.filter(isMeant).map(({ role }) => role) : [];
}

/** What happened in a workspace. `by` is the name of a key or a person as it was then. */
export interface Activity {
  at: number;
  by: string;
  action: (typeof ACTIONS)[number];
  code: string | null;
  domain: string | null;
  /** The fields of an edit, the name of a key or a tag, or a webhook's host. Never a destination or a secret. */
  detail: string | null;
  /** Names the history entry that a change of destination made. The addresses are read from there. */
  edit?: { linkId: string; at: number };
}

export const ACTIONS = [
  'link.created',
  'link.updated',
  'link.enabled',
  'link.disabled',
  'link.deleted',
  'link.restored',
  'link.purged',
  'history.withdrawn',
  'trash.emptied',
  'link.adopted',
  'link.moved',
  'link.banned',
  'link.unbanned',
  'links.imported',
  'links.changed',
  'change.undone',
  'tag.renamed',
  'tag.removed',
  'key.created',
  'key.revoked',
  'webhook.created',
  'webhook.updated',
  'webhook.deleted',
  'workspace.created',
  'workspace.updated',
] as const;
