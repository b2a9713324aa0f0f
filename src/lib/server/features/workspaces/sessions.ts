// What a browser holds in place of keys and of a sign-in. Neither depends on the admin token, as the admin's session does.
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { DAY_MS, SECOND_MS } from '$lib/domain/time';
import { NO_WORKSPACE } from '$lib/domain/workspaces/sign-in';
import { KEY_SHAPE, type Person } from '$lib/domain/workspaces/workspace';
import { hashToken, newToken } from '../../platform/secrets/tokens';
import { readSession, removeSession, storeSession } from '../../storage/sessions';
import { isSignedIn } from '../access/admin-session';
import { bytesOf, requireRoom } from '../access/budget';
import { asAdmin, isAdminPerson, requireMainHost, withoutSessions } from '../access/credentials';
import { trustOf } from '../access/permissions';
import type { Caller, Services, SessionSecrets, Uses } from '../services';
import { keyRefsOf, membershipOfKey, membershipsOf, type KeyRef } from './memberships';

interface Session {
  endsAt: number;
  keys?: KeyRef[];
  person?: Person;
  /** Who vouched for the person. Another provider's groups of the same names are other groups. */
  issuer?: string;
  /** The entry of OIDC_ALLOWED that let the person in. The session ends when the setting loses it. */
  allowedBy?: string;
}

const RENEW_AFTER_MS = DAY_MS;

async function store(
  services: Services,
  secret: string,
  contents: Omit<Session, 'endsAt'>,
  seconds: number,
): Promise<string> {
  await storeSession(
    services.store,
    hashToken(secret),
    { ...contents, endsAt: services.clock() + seconds * SECOND_MS },
    seconds,
  );
  return secret;
}

async function read(services: Services, secret: string | undefined): Promise<Session | null> {
  const session = secret ? await readSession<Session>(services.store, hashToken(secret)) : null;
  return session && services.clock() < session.endsAt ? session : null;
}

function heldKeys(caller: Caller, session: Session | null): KeyRef[] {
  return session?.keys?.filter(({ byAdmin }) => !byAdmin || trustOf(caller) === 'admin') ?? [];
}

export async function endSession(services: Uses<'store'>, secret: string | undefined): Promise<void> {
  if (secret) await removeSession(services.store, hashToken(secret));
}

/** The caller with what its sessions open. It is in the workspace that it `chose`, if it is a member, or else in its first. */
export async function withSessions(
  services: Services,
  arrived: Caller,
  secrets: SessionSecrets,
  chose?: string,
): Promise<Caller> {
  const [ofKeys, ofPerson, hasAdminSession] = await Promise.all([
    read(services, secrets.keys),
    read(services, secrets.person),
    secrets.adminSession && isSignedIn(services, secrets.adminSession),
  ]);
  const { OIDC_ISSUER, OIDC_ALLOWED } = services.config;
  const isAllowed = OIDC_ALLOWED.length === 0 || OIDC_ALLOWED.includes(ofPerson?.allowedBy ?? '');
  const person = (isAllowed && ofPerson?.issuer === OIDC_ISSUER && ofPerson?.person) || null;
  const caller = hasAdminSession || isAdminPerson(services, person) ? asAdmin(arrived) : arrived;
  const keys = heldKeys(caller, ofKeys);
  const ageMs = LIMITS.keySessionSeconds * SECOND_MS - ((ofKeys?.endsAt ?? 0) - services.clock());
  if (secrets.keys && ofKeys && ageMs > RENEW_AFTER_MS)
    await store(services, secrets.keys, { keys }, LIMITS.keySessionSeconds);

  const memberships = [...caller.memberships, ...(await membershipsOf(services, keys, person))];
  // Never one that merely names the person: whoever owns it would get their new links.
  const preferred =
    chose === NO_WORKSPACE ? [] : [chose, person?.id, ...keys.map(({ workspace }) => workspace)];
  const first = preferred.find((id) => memberships.some(({ workspace }) => workspace.id === id));
  const hasLostKey = first !== chose && keys.some(({ workspace }) => workspace === chose);
  return {
    ...caller,
    sessions: secrets,
    hasLostKey,
    person,
    memberships,
    workspace: caller.workspace ?? first ?? null,
  };
}

/** The caller with what its keys and sessions open now, for a call that lasts. */
export async function refreshed(services: Services, caller: Caller): Promise<Caller> {
  const shown = withoutSessions(caller);
  const valid = await membershipsOf(services, keyRefsOf(shown.memberships), null);
  const now: Caller = { ...shown, memberships: valid.map((each) => ({ ...each, isShown: true })) };
  return caller.sessions ? withSessions(services, now, caller.sessions, NO_WORKSPACE) : now;
}

/** Adds a key to a browser's session. The session gets a new secret, so that one which was planted opens nothing. */
export async function openKey(
  services: Services,
  caller: Caller,
  typed: string,
  { oldSecret, byAdmin }: { oldSecret?: string; byAdmin?: boolean },
): Promise<Result<{ secret: string; workspace: string; report?: { tag?: string } }>> {
  const refusal = requireMainHost(caller) ?? (await services.limit(caller, 'signIn'));
  if (refusal) return refusal;
  // People paste the whole invitation as often as its key.
  const membership = await membershipOfKey(services, KEY_SHAPE.exec(typed)?.[0] ?? '');
  if (membership === null)
    return failure(
      'wrong_token',
      'This key is wrong, revoked or expired. Check that you copied all of it.',
      'key',
    );

  const held = heldKeys(caller, await read(services, oldSecret));
  const valid = (await membershipsOf(services, held, null)).map(({ key }) => key?.id);
  const keys = [
    ...keyRefsOf([membership]).map((ref) => ({ ...ref, byAdmin })),
    ...held.filter(({ keyId }) => keyId !== membership.key?.id && valid.includes(keyId)),
  ];
  if (keys.length > LIMITS.workspacesPerBrowser) {
    return failure(
      'keys_full',
      `A browser can hold ${LIMITS.workspacesPerBrowser} keys. Leave a workspace first.`,
      'key',
    );
  }
  const noRoom = await requireRoom(
    services,
    { ...caller, memberships: [membership, ...caller.memberships] },
    bytesOf(keys),
  );
  if (noRoom) return noRoom;
  const secret = await store(services, newToken(), { keys }, LIMITS.keySessionSeconds);
  await endSession(services, oldSecret);
  const report = membership.role === 'reporter' ? { tag: membership.key?.tag } : undefined;
  return success({ secret, workspace: membership.workspace.id, report });
}

/** Has a browser's session forget its keys to one workspace. */
export async function leaveWorkspace(
  services: Services,
  secret: string | undefined,
  id: string,
): Promise<void> {
  const keys = (await read(services, secret))?.keys?.filter(({ workspace }) => workspace !== id);
  await (secret && keys?.length
    ? store(services, secret, { keys }, LIMITS.keySessionSeconds)
    : endSession(services, secret));
}

/** Gives the secret of a session for someone whom the provider has just vouched for. */
export function openPerson(services: Services, person: Person, allowedBy?: string): Promise<string> {
  return store(
    services,
    newToken(),
    { person, issuer: services.config.OIDC_ISSUER, allowedBy },
    LIMITS.sessionSeconds,
  );
}
