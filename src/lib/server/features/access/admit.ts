// Enforces the permission that an operation declares, and words each refusal.
import { phrase } from '$lib/domain/languages/wording';
import { failure, type Failure } from '$lib/domain/result';
import type { Right } from '$lib/domain/workspaces/roles';
import { KEY_REVOKED } from '$lib/domain/workspaces/sign-in';
import { KEY_PREFIX } from '$lib/domain/workspaces/workspace';
import type { LinkPermission, Permission } from '../../operations/declaration';
import { hashToken, tokenMatches } from '../../platform/secrets/tokens';
import { readWorkspaces } from '../../storage/workspaces/workspaces';
import type { Caller, Services, Uses } from '../services';
import { checkUpToken, showsValidKey, wrongToken } from './credentials';
import { fullMemberships, isKnown, keyFor, may, mayCreate, mayCreateWorkspace } from './permissions';

export const NO_SUCH_WORKSPACE = failure('not_found', 'There is no workspace with this id.', 'workspace');

/** For a caller who lacks what is `needed`: 403 if it is known here, and otherwise 401. */
function refusalFor(services: Uses<'limit'>, caller: Caller, needed: string): Promise<Failure> | Failure {
  if (caller.token !== null && !showsValidKey(caller))
    return wrongToken(services, caller, `This is not ${needed}.`);
  if (caller.memberships.length > 0)
    return failure('forbidden', `You may not do this. It needs ${needed}.`, 'token');
  return failure('token_required', `This needs ${needed}.`, 'token');
}

/** A page's user has seen no token, and must hear why the page has stopped working. */
export function explained({ hasLostKey, token }: Caller, refusal: Failure): Failure {
  const isAboutKey = hasLostKey && token === null && refusal.field === 'token';
  return isAboutKey
    ? { ...refusal, message: `${KEY_REVOKED} Reload the page to sign in with another.` }
    : refusal;
}

async function requireAdmin(services: Uses<'limit'>, caller: Caller): Promise<Failure | null> {
  return caller.admin ? null : refusalFor(services, caller, 'the admin token');
}

/** Requires a right in the caller's workspace, or without one in the whole server, which only the admin has. */
export async function requireRight(
  services: Uses<'limit' | 'store'>,
  caller: Caller,
  right: Right | 'any',
): Promise<Failure | null> {
  const id = caller.workspace;
  if (caller.admin)
    return id === null || (await readWorkspaces(services.store, [id])).length > 0 ? null : NO_SUCH_WORKSPACE;
  if (
    right === 'any'
      ? fullMemberships(caller).some(({ workspace }) => workspace.id === id)
      : may(caller, right, id)
  )
    return null;
  return refusalFor(
    services,
    caller,
    right === 'any' ? 'the admin token, or a key of the workspace' : keyFor(right),
  );
}

const ADMIN_CREATES = failure(
  'forbidden',
  'Only the admin creates links on this server. Its operator can allow workspaces with CREATE_ACCESS=members.',
  'token',
);

/** CREATE_ACCESS and the role. A key that no longer works must not pass for no key, or the link would be lost to its team. */
async function requireCreator(
  services: Uses<'config' | 'limit' | 'store'>,
  caller: Caller,
): Promise<Failure | null> {
  const isStale = !caller.admin && caller.token?.startsWith(KEY_PREFIX) && !showsValidKey(caller);
  if (mayCreate(services, caller) && !isStale)
    return caller.admin ? requireRight(services, caller, 'create') : null;
  if (services.config.CREATE_ACCESS !== 'admin') return refusalFor(services, caller, keyFor('create'));
  if (caller.token !== null && !showsValidKey(caller)) return requireAdmin(services, caller);
  if (caller.memberships.length > 0) return ADMIN_CREATES;
  const message = phrase('Only the admin creates links on this server. Sign in, or send the admin token.');
  return failure('token_required', message, 'token');
}

/** Null if the caller has the permission. A right to one link is checked by `link-roles.ts`, which reads the link. */
export async function admit(
  services: Services,
  caller: Caller,
  permission: Exclude<Permission, LinkPermission>,
): Promise<Failure | null> {
  if (typeof permission === 'object') return requireRight(services, caller, permission.workspace);
  const adminUnless = (isOpen: boolean): Promise<Failure | null> | null =>
    isOpen ? null : requireAdmin(services, caller);
  switch (permission) {
    case 'anyone':
    case 'optionalToken':
    case 'report':
      return null;
    case 'createLinks':
      return requireCreator(services, caller);
    case 'import':
      return (await requireRight(services, caller, 'edit')) ?? requireCreator(services, caller);
    case 'member':
      return isKnown(caller) ? null : refusalFor(services, caller, 'the admin token or a workspace’s key');
    case 'createWorkspace':
      return adminUnless(mayCreateWorkspace(services, caller));
    case 'listAll':
      return adminUnless(services.config.PUBLIC_LISTING && caller.token === null);
    case 'checkUp':
      return adminUnless(tokenMatches(caller.token ?? '', hashToken(checkUpToken(services))));
    case 'admin':
      return requireAdmin(services, caller);
  }
}
