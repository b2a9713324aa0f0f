import { isDeepStrictEqual } from 'node:util';
import { formatAmount, LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { validate } from '$lib/domain/validate';
import { grants, type Role } from '$lib/domain/workspaces/roles';
import { workspaceEdit, type WorkspaceView } from '$lib/domain/workspaces/schema';
import {
  FIRST_KEY,
  isValid,
  KEY_LENGTH,
  KEY_PREFIX,
  type Key,
  type Member,
  type Person,
  type Workspace,
} from '$lib/domain/workspaces/workspace';
import { workspaces } from '../../operations/workspaces';
import { hashToken, randomCode } from '../../platform/secrets/tokens';
import {
  allWorkspaces,
  countWorkspaceLinks,
  putWorkspace,
  readWorkspaces,
  removeWorkspace,
  type StoredWorkspace,
} from '../../storage/workspaces/workspaces';
import { NO_SUCH_WORKSPACE } from '../access/admit';
import { can, fullMemberships, roleIn, vouchesForWorkspaces } from '../access/permissions';
import { operation } from '../operation';
import { retryWhileStale } from '../retry';
import type { Caller, Services, Uses } from '../services';
import { noteActivity } from './activity';

const FULL = failure('workspaces_full', 'This server has as many workspaces as it takes. Ask its operator.');
const UNTRUSTED = failure(
  'forbidden',
  'This workspace was made anonymously. It can have members once the admin trusts it.',
  'members',
);

const LAST_OWNER = failure(
  'last_owner',
  'This would leave the workspace without an owner. Make another owner first.',
  'members',
);

/** Whether the workspace has an owner after the caller's change. The admin may leave it without, and can give it another. */
export function keepsAnOwner(
  { clock }: Services,
  caller: Caller,
  { id, keys, members, trusted }: Workspace,
): boolean {
  return (
    can(caller, 'seeEverything') ||
    caller.person?.id === id ||
    keys.some((key) => key.role === 'owner' && isValid(key, clock())) ||
    (trusted && caller.person !== null && members.some(({ role }) => role === 'owner'))
  );
}

export async function toView(
  { config, store }: Uses<'config' | 'store'>,
  workspace: Workspace,
  role: Role,
): Promise<WorkspaceView> {
  const { id, name, trusted } = workspace;
  return {
    id,
    name,
    zone: workspace.zone ?? config.TIME_ZONE,
    createdAt: isoTime(workspace.createdAt),
    trusted,
    checkLinks: workspace.checkLinks ?? false,
    role,
    links: await countWorkspaceLinks(store, id),
    members: grants(role, 'manage') ? workspace.members : null,
  };
}

/** A key with its secret, which nothing stores. */
export function newKey(workspaceId: string, fields: Omit<Key, 'id' | 'hash'>): { key: Key; secret: string } {
  const start = `${KEY_PREFIX}${workspaceId}_`;
  const secret = start + randomCode(KEY_LENGTH - start.length);
  return { key: { id: randomCode(8), ...fields, hash: hashToken(secret) }, secret };
}

export async function findWorkspace({ store }: Uses<'store'>, id: string): Promise<Result<StoredWorkspace>> {
  const [stored] = await readWorkspaces(store, [id]);
  return stored ? success(stored) : NO_SUCH_WORKSPACE;
}

/** Stores what `change` makes of a workspace. It is asked again if another change came between. */
export function changeWorkspace(
  services: Uses<'store'>,
  id: string,
  change: (before: Workspace) => Result<Workspace>,
): Promise<Result<Workspace>> {
  return retryWhileStale(async () => {
    const stored = await findWorkspace(services, id);
    if (!stored.ok) return stored;
    const after = change(stored.value.workspace);
    return !after.ok || (await putWorkspace(services.store, after.value, stored.value)) === 'stored'
      ? after
      : 'stale';
  });
}

export const createWorkspace = operation(
  workspaces.routes.createWorkspace,
  async (services, caller, { input }) => {
    const [id, createdAt] = [randomCode(12), services.clock()];
    const { key, secret } = newKey(id, { ...FIRST_KEY, createdAt, expiresAt: null });
    const trusted = vouchesForWorkspaces(caller);
    const workspace = {
      id,
      name: input.name.trim(),
      zone: input.zone ?? null,
      createdAt,
      trusted,
      keys: [key],
      members: [],
    };
    const outcome = await putWorkspace(
      services.store,
      workspace,
      null,
      trusted ? LIMITS.workspaces : LIMITS.anonymousWorkspaces,
    );
    if (outcome !== 'stored') return FULL;
    await noteActivity(services, caller, id, 'workspace.created');
    return success({ ...(await toView(services, workspace, 'owner')), key: secret });
  },
);

/** Makes a person's own workspace, unless they have it. */
export async function ensurePersonalWorkspace(
  services: Services,
  caller: Caller,
  person: Person,
): Promise<void> {
  const workspace = {
    id: person.id,
    name: person.name,
    zone: null,
    createdAt: services.clock(),
    trusted: true,
    keys: [],
    members: [],
  };
  if ((await putWorkspace(services.store, workspace, null)) !== 'stored') return;
  await noteActivity(services, { ...caller, person }, person.id, 'workspace.created');
}

/** By name. */
export const listWorkspaces = operation(workspaces.routes.listWorkspaces, async (services, caller) => {
  const own = new Map(fullMemberships(caller).map(({ workspace }) => [workspace.id, workspace]));
  const views: WorkspaceView[] = [];
  for await (const page of can(caller, 'seeEverything')
    ? allWorkspaces(services.store)
    : [[...own.values()]]) {
    views.push(
      ...(await Promise.all(page.map((each) => toView(services, each, roleIn(caller, each.id) ?? 'viewer')))),
    );
  }
  return success(
    views.sort((one, other) => one.name.localeCompare(other.name, 'en') || (one.id < other.id ? -1 : 1)),
  );
});

export const readWorkspace = operation(workspaces.routes.readWorkspace, async (services, caller, { id }) => {
  const stored = await findWorkspace(services, id);
  return stored.ok
    ? success(await toView(services, stored.value.workspace, roleIn(caller, id) ?? 'viewer'))
    : stored;
});

const MEMBERS_NAMED = 10;

/** Says who got which role and who lost theirs, for the activity. */
function memberChanges(before: readonly Member[], after: readonly Member[]): string[] {
  const rolesOf = (members: readonly Member[]): Map<string, string> =>
    new Map(members.map(({ email, group, role }) => [email ?? `the group ${group}`, role]));
  const [had, has] = [rolesOf(before), rolesOf(after)];
  const changes = [
    ...[...has].flatMap(([who, role]) => (had.get(who) === role ? [] : `${who} is now ${role}`)),
    ...[...had.keys()].flatMap((who) => (has.has(who) ? [] : `${who} is removed`)),
  ];
  const more = changes.length - MEMBERS_NAMED;
  return more > 0 ? [...changes.slice(0, MEMBERS_NAMED), `and ${more} more`] : changes;
}

/** Stores the edit that `ask` wants of a workspace as it is now. */
async function applyEdit(
  services: Services,
  caller: Caller,
  id: string,
  ask: (before: Workspace) => unknown,
): Promise<Result<WorkspaceView>> {
  let detail = '';
  const changed = await changeWorkspace(services, id, (before) => {
    const edit = validate(workspaceEdit, ask(before));
    if (!edit.ok) return edit;
    const {
      name = before.name,
      zone = before.zone,
      trusted = before.trusted,
      members = before.members,
      check_links: checksLinks = before.checkLinks,
    } = edit.value;
    if (trusted !== before.trusted && !can(caller, 'decideTrust'))
      return failure('forbidden', 'Only the admin decides which workspaces are trusted.', 'trusted');
    const named = (members ?? []).map((member) =>
      member.email ? { ...member, email: member.email.toLowerCase() } : member,
    );
    const isNew = (member: Member): boolean =>
      !before.members.some((known) => isDeepStrictEqual(known, member));
    // A stranger could otherwise put a workspace of theirs before everyone who signs in.
    if (!trusted && named.some(isNew)) return UNTRUSTED;
    if (edit.value.check_links && services.config.FEATURES_OFF.includes('checks'))
      return failure('forbidden', 'The operator has switched checks off.', 'check_links');
    if (!trusted && edit.value.check_links)
      return failure(
        'forbidden',
        'Only a workspace that the admin trusts can check its links.',
        'check_links',
      );
    const checkLinks = (trusted && checksLinks) || undefined;
    const after = { ...before, name: name.trim(), zone, trusted, members: named, checkLinks };
    detail = Object.keys(edit.value)
      .flatMap((field) => (field === 'members' ? memberChanges(before.members, named) : field))
      .join(', ');
    return edit.value.members === undefined || keepsAnOwner(services, caller, after)
      ? success(after)
      : LAST_OWNER;
  });
  if (!changed.ok) return changed;
  if (!changed.value.trusted && can(caller, 'decideTrust')) await services.webhooks.review(id);
  await noteActivity(services, caller, id, 'workspace.updated', { detail });
  return success(await toView(services, changed.value, 'owner'));
}

export const editWorkspace = operation(workspaces.routes.editWorkspace, (services, caller, { id, input }) =>
  applyEdit(services, caller, id, () => input),
);

/** Gives one group or address a role, or with null takes it away. A change to the others at the same moment is kept. */
export const setMember = operation(
  { ...workspaces.routes.editWorkspace, body: undefined },
  (services, caller, { id }, who: Omit<Member, 'role'>, role: string | null) => {
    const isOther = ({ group, email }: Member): boolean =>
      group !== who.group || email !== who.email?.toLowerCase();
    return applyEdit(services, caller, id, ({ members }) => ({
      members: [...members.filter(isOther), ...(role === null ? [] : [{ ...who, role }])],
    }));
  },
);

export const deleteWorkspace = operation(workspaces.routes.deleteWorkspace, async (services, _, { id }) => {
  const stored = await findWorkspace(services, id);
  if (!stored.ok) return stored;
  const links = await countWorkspaceLinks(services.store, id);
  if (links > 0)
    return failure(
      'has_links',
      `This workspace still has ${formatAmount(links, 'link')}. Delete its links first.`,
    );
  await removeWorkspace(services.store, stored.value.workspace);
  await services.webhooks.review(id);
  return success({ id });
});
