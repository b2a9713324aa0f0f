// What a browser holds in place of keys and of a sign-in. Neither depends on the admin token, as the admin's session does.
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { DAY_MS, SECOND_MS } from '$lib/domain/time';
import { NO_WORKSPACE } from '$lib/domain/workspaces/sign-in';
import { KEY_SHAPE, type Person } from '$lib/domain/workspaces/workspace';
import { hashToken, newToken } from '../../platform/secrets/tokens';
import { readSession, removeSession, storeSession } from '../../storage/sessions';
import { asAdmin, isAdminPerson, requireMainHost } from '../access/credentials';
import type { Caller, Services, Uses } from '../services';
import { keyRefsOf, membershipOfKey, membershipsOf, type KeyRef } from './memberships';

interface Session {
  endsAt: number;
  keys?: KeyRef[];
  person?: Person;
  /** Who vouched for the person. Another provider's groups of the same names are other groups. */
  issuer?: string;
}

/** The secrets in a browser's cookies. */
export interface SessionSecrets {
  keys?: string;
  person?: string;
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

export async function endSession(services: Uses<'store'>, secret: string | undefined): Promise<void> {
  if (secret) await removeSession(services.store, hashToken(secret));
}

/** The caller with what its sessions open. It is in the workspace that it `chose`, if it is a member, or else in its first. */
export async function withSessions(
  services: Services,
  caller: Caller,
  secrets: SessionSecrets,
  chose?: string,
): Promise<Caller> {
  const [ofKeys, ofPerson] = await Promise.all([
    read(services, secrets.keys),
    read(services, secrets.person),
  ]);
  const keys = ofKeys?.keys ?? [];
  const person = (ofPerson?.issuer === services.config.OIDC_ISSUER && ofPerson?.person) || null;
  const ageMs = LIMITS.keySessionSeconds * SECOND_MS - ((ofKeys?.endsAt ?? 0) - services.clock());
  if (secrets.keys && ofKeys && ageMs > RENEW_AFTER_MS)
    await store(services, secrets.keys, { keys }, LIMITS.keySessionSeconds);

  const memberships = [...caller.memberships, ...(await membershipsOf(services, keys, person))];
  // Never one that merely names the person: whoever owns it would get their new links.
  const preferred =
    chose === NO_WORKSPACE ? [] : [chose, person?.id, ...keys.map(({ workspace }) => workspace)];
  const first = preferred.find((id) => memberships.some(({ workspace }) => workspace.id === id));
  const member = { ...caller, person, memberships, workspace: caller.workspace ?? first ?? null };
  return isAdminPerson(services, person) ? asAdmin(member) : member;
}

/** Adds a key to a browser's session. The session gets a new secret, so that one which was planted opens nothing. */
export async function openKey(
  services: Services,
  caller: Caller,
  typed: string,
  oldSecret?: string,
): Promise<Result<{ secret: string; workspace: string }>> {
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

  const held = await membershipsOf(services, (await read(services, oldSecret))?.keys ?? [], null);
  const keys = keyRefsOf([membership, ...held.filter(({ key }) => key?.id !== membership.key?.id)]);
  if (keys.length > LIMITS.workspacesPerBrowser) {
    return failure(
      'keys_full',
      `A browser can hold ${LIMITS.workspacesPerBrowser} keys. Leave a workspace first.`,
      'key',
    );
  }
  const secret = await store(services, newToken(), { keys }, LIMITS.keySessionSeconds);
  await endSession(services, oldSecret);
  return success({ secret, workspace: membership.workspace.id });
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
export function openPerson(services: Services, person: Person): Promise<string> {
  return store(services, newToken(), { person, issuer: services.config.OIDC_ISSUER }, LIMITS.sessionSeconds);
}
