// What a caller may do. What each role grants is the table in domain/workspaces/roles.ts.
import type { Domain } from '$lib/domain/domains/domain';
import { foldCode } from '$lib/domain/urls/code';
import { grants, ROLES, rolesWith, type Right, type Role } from '$lib/domain/workspaces/roles';
import type { Caller, Membership, Uses } from '../services';

/** Anyone can make a workspace and keys in it, so a key counts for more only once the admin trusts its workspace. */
export type Trust = 'untrusted' | 'trusted' | 'admin';

/** What no role grants, and the least trust that it takes. */
const PRIVILEGES = {
  /** The admin's pages, and every link and workspace. */
  seeEverything: 'admin',
  skipLimits: 'admin',
  /** Also one that looks like another, lies under another's link, or was used before. */
  claimAnyFreeCode: 'admin',
  decideTrust: 'admin',
  giveKeySecret: 'admin',
  changeDomains: 'admin',
  /** A backup, or a database dump of any size. */
  importWholeServer: 'admin',
  importLargeFiles: 'trusted',
  /** Imported clicks go into the server's own figures. */
  importClicks: 'trusted',
  /** A card could show one thing in a chat, and lead to another. */
  setCards: 'trusted',
  useTimedSignatures: 'trusted',
  withdrawHistory: 'trusted',
} satisfies Record<string, Exclude<Trust, 'untrusted'>>;

/** The caller's membership of the workspace that it is scoped to, if the admin trusts that one. */
export function trustedMembership({ memberships, workspace: id }: Caller): Membership | undefined {
  return memberships.find(({ workspace }) => workspace.id === id && workspace.trusted);
}

export function trustOf(caller: Caller): Trust {
  return caller.admin ? 'admin' : trustedMembership(caller) ? 'trusted' : 'untrusted';
}

export function can(caller: Caller, privilege: keyof typeof PRIVILEGES): boolean {
  return caller.admin || trustOf(caller) === PRIVILEGES[privilege];
}

/** The membership by which a caller has this right, if it has one. The admin needs none. */
export function membershipFor(caller: Caller, right: Right, id: string | null): Membership | undefined {
  return caller.memberships.find(({ workspace, role }) => workspace.id === id && grants(role, right));
}

export function may(caller: Caller, right: Right, id: string | null): boolean {
  return caller.admin || membershipFor(caller, right, id) !== undefined;
}

/** Whether the caller may read a workspace's analytics of what has these tags. The whole workspace has none. */
export function mayReport(caller: Caller, id: string | null, tags: readonly string[]): boolean {
  const covers = ({ workspace, role, key }: Membership): boolean =>
    workspace.id === id &&
    grants(role, 'report') &&
    (!key?.tag || tags.map(foldCode).includes(foldCode(key.tag)));
  return caller.admin || caller.memberships.some(covers);
}

/** The caller's memberships without those of reporters, who belong to nothing. */
export function fullMemberships({ memberships }: Caller): Membership[] {
  return memberships.filter(({ role }) => role !== 'reporter');
}

/** The caller's highest role in a workspace. */
export function roleIn(caller: Caller, id: string): Role | undefined {
  const isHeld = (role: Role): boolean =>
    caller.memberships.some((each) => each.workspace.id === id && each.role === role);
  return caller.admin ? 'owner' : ROLES.findLast(isHeld);
}

/** Names what a caller needs for this right, for a refusal. */
export function keyFor(right: Right): string {
  return `the admin token, or a key of the workspace with the role ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(rolesWith(right))}`;
}

/** Whether the caller's sessions may open something that a stranger's would not. */
export function isKnown(caller: Caller): boolean {
  return caller.admin || fullMemberships(caller).length > 0;
}

/** Whether CREATE_ACCESS and the caller's role let it create links where it is. */
export function mayCreate({ config }: Uses<'config'>, caller: Caller): boolean {
  if (caller.admin) return true;
  if (caller.workspace === null)
    return config.CREATE_ACCESS === 'open' || (config.CREATE_ACCESS === 'members' && caller.person !== null);
  return config.CREATE_ACCESS !== 'admin' && may(caller, 'create', caller.workspace);
}

export function mayUseDomain(caller: Caller, domain: Domain): boolean {
  return (
    caller.admin || domain.open || (caller.workspace !== null && domain.workspaces.includes(caller.workspace))
  );
}

/** Open to whoever may create links anonymously, and else the admin's. */
export function mayCreateWorkspace({ config }: Uses<'config'>, caller: Caller): boolean {
  return caller.admin || config.CREATE_ACCESS === 'open';
}

/** A workspace is trusted from the start if the admin or a signed-in person makes it. */
export function vouchesForWorkspaces(caller: Caller): boolean {
  return caller.admin || caller.person !== null;
}

/** Names all that the caller's keys and sessions give it, so that `holdsAll` can tell later whether any is lost. */
export function rightsOf({ admin, person, memberships }: Caller): string[] {
  const roles = memberships.map(({ workspace, role }) => `${role} of ${workspace.id}`);
  return [...(admin ? ['admin'] : []), ...(person ? [`person ${person.id}`] : []), ...roles];
}

export function holdsAll(caller: Caller, rights: string[]): boolean {
  const held = rightsOf(caller);
  return rights.every((right) => held.includes(right));
}

/** Someone whom nobody has vouched for, in any workspace. What they store is limited by `features/access/budget.ts`. */
export function isStranger(caller: Caller): boolean {
  return !vouchesForWorkspaces(caller) && !fullMemberships(caller).some(({ workspace }) => workspace.trusted);
}
