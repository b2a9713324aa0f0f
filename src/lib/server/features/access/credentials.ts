// Recognises who is calling. What that caller may do is decided in permissions.ts and link-roles.ts.
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { ALL_WORKSPACES, couldBeGiven, KEY_PREFIX, type Person } from '$lib/domain/workspaces/workspace';
import { tokenMatches } from '../../platform/secrets/tokens';
import type { Caller, Membership, Services, Uses } from '../services';
import { membershipOfKey } from '../workspaces/memberships';
import {
  recogniseSecret,
  recogniseSignature,
  type Recognised,
  type Signature,
} from '../workspaces/old-secrets';

function holding(caller: Caller, membership: Membership): Caller {
  return {
    ...caller,
    memberships: [{ ...membership, isShown: true }, ...caller.memberships],
    workspace: caller.workspace ?? membership.workspace.id,
  };
}

function recognisedAs(caller: Caller, { membership, secret }: Recognised): Caller {
  return holding({ ...caller, token: secret, givenSecret: secret }, membership);
}

/** Adds what a token or key opens to the caller. A blank token changes nothing. */
export async function withToken(
  services: Services,
  caller: Caller,
  token: string | null | undefined,
): Promise<Caller> {
  const shown = token?.trim();
  if (!shown) return caller;
  const showing = { ...caller, token: shown, admin: caller.admin || services.adminKey.matches(shown) };
  const membership = shown.startsWith(KEY_PREFIX) ? await membershipOfKey(services, shown) : null;
  return membership === null ? showing : holding(showing, membership);
}

/** Like `withToken`, but also accepts a key's given secret. Those can be short, so each guess is counted at once. */
export async function withTokenOrSecret(
  services: Services,
  caller: Caller,
  token: string,
): Promise<Result<Caller>> {
  const showing = await withToken(services, caller, token);
  if (showing.admin || showing.token === null || !couldBeGiven(showing.token)) return success(showing);
  const found = await recogniseSecret(services, caller, showing.token);
  return found.ok ? success(found.value ? recognisedAs(caller, found.value) : showing) : found;
}

const WRONG_KEY = 'This key is wrong, revoked or expired.';

function isOfToken({ token, givenSecret }: Caller, { key }: Membership): boolean {
  return (
    token !== null && key !== null && (key.given ? token === givenSecret : tokenMatches(token, key.hash))
  );
}

export function showsValidKey(caller: Caller): boolean {
  return caller.memberships.some((held) => isOfToken(caller, held));
}

/** Refuses a call that shows a reporter's key. A browser that only holds one may still do what any visitor may. */
export function refuseReporter(caller: Caller): Failure | null {
  const key = caller.memberships.find((held) => held.role === 'reporter' && isOfToken(caller, held))?.key;
  if (!key || caller.admin) return null;
  const report = key.tag ? `the tag “${key.tag}”` : 'its workspace';
  return failure('forbidden', `This is a reporter’s key. It reads only the analytics of ${report}.`, 'token');
}

/** Counts the guess, and refuses it. */
export async function wrongToken(services: Uses<'limit'>, caller: Caller, message: string): Promise<Failure> {
  const said = caller.token?.startsWith(KEY_PREFIX) ? WRONG_KEY : message;
  return (await services.limit(caller, 'wrongToken')) ?? failure('wrong_token', said, 'token');
}

/** For a way in that is closed to all but a member's key and the admin token. */
export async function requireKey(services: Services, caller: Caller, key = ''): Promise<Result<Caller>> {
  if (key.trim() === '') return failure('token_required', 'This needs a key.', 'token');
  const showing = await withTokenOrSecret(services, caller, key);
  if (!showing.ok || showing.value.admin) return showing;
  if (showsValidKey(showing.value)) return refuseReporter(showing.value) ?? showing;
  return wrongToken(services, caller, WRONG_KEY);
}

/** Requires a key that is shown as a timed signature. */
export async function requireSignature(
  services: Services,
  caller: Caller,
  signature: Signature,
): Promise<Result<Caller>> {
  const found = await recogniseSignature(services, caller, signature);
  if (!found.ok) return found;
  if (!found.value) return wrongToken(services, caller, WRONG_KEY);
  const showing = recognisedAs(caller, found.value);
  return refuseReporter(showing) ?? success(showing);
}

export function isAdminPerson({ config }: Uses<'config'>, person: Person | null): boolean {
  return person?.groups.some((group) => group === config.OIDC_ADMIN_GROUP) ?? false;
}

/** Takes away the caller's rights outside one workspace, the admin's included. */
export function confinedTo(caller: Caller, id: string): Caller {
  const memberships = caller.memberships.filter(({ workspace }) => workspace.id === id);
  return { ...caller, admin: false, memberships, workspace: id };
}

/** Scopes the caller to a workspace. `ALL_WORKSPACES` clears the scope. */
export function inWorkspace(caller: Caller, id: string | null | undefined): Caller {
  return id ? { ...caller, workspace: id === ALL_WORKSPACES ? null : id } : caller;
}

/** Sessions open nothing on a domain with its own links, so none begins there. */
export function requireMainHost({ arrivedOn, origin }: Caller): Failure | null {
  return arrivedOn === null
    ? null
    : failure('forbidden', `Sign in on the main domain, at ${origin}/-/sign-in.`, 'key');
}

/** For a caller whose session has proved to be the admin's. */
export function asAdmin(caller: Caller): Caller {
  return caller.admin ? caller : { ...caller, admin: true, adminBySession: true };
}

/** The caller with only what the call itself has shown. */
export function withoutSessions({ adminBySession, sessions, ...caller }: Caller): Caller {
  const memberships = caller.memberships.filter(({ isShown }) => isShown);
  return { ...caller, admin: caller.admin && !adminBySession, person: null, memberships };
}

/** Opens the check-up and nothing else, so that the admin token need not cross a proxy that is in doubt. */
export function checkUpToken({ adminKey }: Uses<'adminKey'>): string {
  return adminKey.derive('check-up');
}
