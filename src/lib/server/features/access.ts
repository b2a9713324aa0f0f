import type { Domain } from '$lib/domain/domains/domain';
import { phrase } from '$lib/domain/languages/wording';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { grants, ROLES, rolesWith, type Right, type Role } from '$lib/domain/workspaces/roles';
import { ALL_WORKSPACES, couldBeGiven, KEY_PREFIX, type Person } from '$lib/domain/workspaces/workspace';
import { tokenMatches } from '../platform/secrets/tokens';
import { readWorkspaces } from '../storage/workspaces/workspaces';
import type { Caller, Membership, Uses } from './services';
import { membershipOfKey } from './workspaces/memberships';
import {
  recogniseSecret,
  recogniseSignature,
  type Recognised,
  type Signature,
} from './workspaces/old-secrets';

// Every permission is decided here. What a role may do is the table in domain/workspaces/roles.ts.

/** What a caller is to one link. A viewer sees all that its owner does. A reader holds the statistics token. */
export type Standing = 'owner' | 'viewer' | 'reader' | 'visitor';

export function seesAll(standing: Standing): boolean {
  return standing === 'owner' || standing === 'viewer';
}

type KeyNeeds = Uses<'adminKey' | 'clock' | 'store' | 'limit' | 'vault'>;

function holding(caller: Caller, membership: Membership): Caller {
  return {
    ...caller,
    memberships: [membership, ...caller.memberships],
    workspace: caller.workspace ?? membership.workspace.id,
  };
}

function recognisedAs(caller: Caller, { membership, secret }: Recognised): Caller {
  return holding({ ...caller, token: secret, givenSecret: secret }, membership);
}

/** The caller, showing this token or key. Without one, the caller stays as it is. */
export async function withToken(
  services: Uses<'adminKey' | 'clock' | 'store'>,
  caller: Caller,
  token: string | null | undefined,
): Promise<Caller> {
  const shown = token?.trim();
  if (!shown) return caller;
  const showing = { ...caller, token: shown, admin: caller.admin || services.adminKey.matches(shown) };
  const membership = shown.startsWith(KEY_PREFIX) ? await membershipOfKey(services, shown) : null;
  return membership === null ? showing : holding(showing, membership);
}

/** As `withToken`, and it may be a key's given secret. Those can be short, so a guess is counted here and now. */
export async function withTokenOrSecret(
  services: KeyNeeds,
  caller: Caller,
  token: string,
): Promise<Result<Caller>> {
  const showing = await withToken(services, caller, token);
  if (showing.admin || showing.token === null || !couldBeGiven(showing.token)) return success(showing);
  const found = await recogniseSecret(services, caller, showing.token);
  return found.ok ? success(found.value ? recognisedAs(caller, found.value) : showing) : found;
}

const WRONG_KEY = 'This key is wrong, revoked or expired.';

/** For a way in that is closed to all but a valid key and the admin token. */
export async function requireKey(services: KeyNeeds, caller: Caller, key = ''): Promise<Result<Caller>> {
  if (key.trim() === '') return failure('token_required', 'This needs a key.', 'token');
  const showing = await withTokenOrSecret(services, caller, key);
  if (!showing.ok || showing.value.admin || showsValidKey(showing.value)) return showing;
  return wrongToken(services, caller, WRONG_KEY);
}

/** As `requireKey`, for a timed signature. */
export async function requireSignature(
  services: KeyNeeds,
  caller: Caller,
  signature: Signature,
): Promise<Result<Caller>> {
  const found = await recogniseSignature(services, caller, signature);
  if (!found.ok) return found;
  return found.value ? success(recognisedAs(caller, found.value)) : wrongToken(services, caller, WRONG_KEY);
}

export function isAdminPerson({ config }: Uses<'config'>, person: Person | null): boolean {
  return person?.groups.some((group) => group === config.OIDC_ADMIN_GROUP) ?? false;
}

/** The caller with its rights in one workspace and no others, not even the admin's. */
export function confinedTo(caller: Caller, id: string): Caller {
  const memberships = caller.memberships.filter(({ workspace }) => workspace.id === id);
  return { ...caller, admin: false, memberships, workspace: id };
}

/** The caller, at work in this workspace, or with ALL_WORKSPACES in none. Without one, the caller stays as it is. */
export function inWorkspace(caller: Caller, id: string | null | undefined): Caller {
  return id ? { ...caller, workspace: id === ALL_WORKSPACES ? null : id } : caller;
}

/** The membership by which a caller has this right, if it has one. The admin needs none. */
export function membershipFor(caller: Caller, right: Right, id: string | null): Membership | undefined {
  return caller.memberships.find(({ workspace, role }) => workspace.id === id && grants(role, right));
}

export function may(caller: Caller, right: Right, id: string | null): boolean {
  return caller.admin || membershipFor(caller, right, id) !== undefined;
}

/** The caller's highest role in a workspace. */
export function roleIn(caller: Caller, id: string): Role | undefined {
  const isHeld = (role: Role): boolean =>
    caller.memberships.some((each) => each.workspace.id === id && each.role === role);
  return caller.admin ? 'owner' : ROLES.findLast(isHeld);
}

function showsValidKey({ token, givenSecret, memberships }: Caller): boolean {
  return (
    token !== null &&
    memberships.some(({ key }) => key && (key.given ? token === givenSecret : tokenMatches(token, key.hash)))
  );
}

async function wrongToken(services: Uses<'limit'>, caller: Caller, message: string): Promise<Failure> {
  const said = caller.token?.startsWith(KEY_PREFIX) ? WRONG_KEY : message;
  return (await services.limit(caller, 'wrongToken')) ?? failure('wrong_token', said, 'token');
}

/** For a caller who lacks what is `needed`: 403 if it is known here, and otherwise 401. */
function refusalFor(services: Uses<'limit'>, caller: Caller, needed: string): Promise<Failure> | Failure {
  if (caller.token !== null && !showsValidKey(caller))
    return wrongToken(services, caller, `This is not ${needed}.`);
  if (caller.memberships.length > 0)
    return failure('forbidden', `You may not do this. It needs ${needed}.`, 'token');
  return failure('token_required', `This needs ${needed}.`, 'token');
}

function keyFor(right: Right): string {
  return `the admin token, or a key of the workspace with the role ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(rolesWith(right))}`;
}

/** What the caller is to a link, taking a token that does not fit for none. */
export function knownStanding(caller: Caller, link: Link): Standing {
  if (may(caller, 'edit', link.workspace)) return 'owner';
  if (may(caller, 'read', link.workspace)) return 'viewer';
  if (caller.token === null) return 'visitor';
  if (tokenMatches(caller.token, link.tokenHash)) return 'owner';
  return tokenMatches(caller.token, link.statsTokenHash) ? 'reader' : 'visitor';
}

/** Whether a caller who has opened a link may only look at it. A link without a workspace opens to its owners alone. */
export function onlyReads(caller: Caller, { workspace }: Pick<Link, 'workspace'>): boolean {
  return workspace !== null && !may(caller, 'edit', workspace);
}

/** Whether the caller's sessions may open something that a stranger's would not. */
export function isKnown(caller: Caller): boolean {
  return caller.admin || caller.memberships.length > 0;
}

/** A wrong token is refused, not ignored, so that a mistake shows and a guess is counted. */
export async function standingOf(
  services: Uses<'limit'>,
  caller: Caller,
  link: Link,
): Promise<Result<Standing>> {
  const standing = knownStanding(caller, link);
  if (caller.token === null || showsValidKey(caller) || may(caller, 'read', link.workspace))
    return success(standing);
  const lockedOut = await services.limit(caller, 'wrongToken', 0);
  if (lockedOut) return lockedOut;
  if (standing !== 'visitor') return success(standing);
  const message =
    link.workspace === null
      ? 'This token does not belong to this link. Check that you copied all of it.'
      : 'This link belongs to a workspace, so only that workspace’s keys open it.';
  return wrongToken(services, caller, message);
}

/** For a visitor to statistics that are private. A browser may still be asked for a token, whatever it is signed in to. */
export function privateRefusal(caller: Caller, link: Link): Failure {
  const needed =
    link.workspace === null ? 'their token or the manage token' : 'a key of the link’s workspace';
  return failure(
    showsValidKey(caller) ? 'forbidden' : 'token_required',
    `These statistics are private. Give ${needed}.`,
    'token',
  );
}

/** To read all of a link, or to change it. */
export async function requireOnLink(
  services: Uses<'limit'>,
  caller: Caller,
  link: Link,
  right: 'read' | 'edit' = 'edit',
): Promise<Failure | null> {
  const standing = await standingOf(services, caller, link);
  if (!standing.ok) return standing;
  if (standing.value === 'owner' || (standing.value === 'viewer' && right === 'read')) return null;
  if (standing.value === 'reader')
    return failure('wrong_token', 'This token only opens the statistics. Use the manage token.', 'token');
  const needed = link.workspace === null ? 'the link’s manage token' : keyFor(right);
  const isMember = showsValidKey(caller) || standing.value === 'viewer';
  return failure(isMember ? 'forbidden' : 'token_required', `This needs ${needed}.`, 'token');
}

export async function requireAdmin(services: Uses<'limit'>, caller: Caller): Promise<Failure | null> {
  return caller.admin ? null : refusalFor(services, caller, 'the admin token');
}

/** The admin, or anyone with a role in some workspace. */
export async function requireMember(services: Uses<'limit'>, caller: Caller): Promise<Failure | null> {
  if (isKnown(caller)) return services.limit(caller, 'api');
  return refusalFor(services, caller, 'the admin token or a workspace’s key');
}

/** For a right in the workspace `id`, or with null in the whole server, which only the admin has. `any` is any role. */
export async function requireRight(
  services: Uses<'limit' | 'store'>,
  caller: Caller,
  right: Right | 'any',
  id = caller.workspace,
): Promise<Failure | null> {
  if (caller.admin)
    return id === null || (await readWorkspaces(services.store, [id])).length > 0 ? null : NO_SUCH_WORKSPACE;
  if (right === 'any' ? id !== null && roleIn(caller, id) : may(caller, right, id)) return null;
  return refusalFor(
    services,
    caller,
    right === 'any' ? 'the admin token, or a key of the workspace' : keyFor(right),
  );
}

export const NO_SUCH_WORKSPACE = failure('not_found', 'There is no workspace with this id.', 'workspace');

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

/** Every way of creating links starts here: the permission, and then the rate limit. */
export async function admitCreator(
  services: Uses<'config' | 'limit' | 'store'>,
  caller: Caller,
  kind: 'create' | 'bulk',
): Promise<Failure | null> {
  return (await requireCreator(services, caller)) ?? services.limit(caller, kind);
}

/** Open to whoever may create links anonymously, and else the admin's. */
export function mayCreateWorkspace({ config }: Uses<'config'>, caller: Caller): boolean {
  return caller.admin || config.CREATE_ACCESS === 'open';
}

/** Sessions open nothing on a domain with its own links, so none begins there. */
export function requireMainHost({ arrivedOn, origin }: Caller): Failure | null {
  return arrivedOn === null
    ? null
    : failure('forbidden', `Sign in on the main domain, at ${origin}/-/sign-in.`, 'key');
}
