// From a key or a person to their roles. Redis is asked each time, so what is revoked stops at once.
import { LIMITS } from '$lib/domain/limits';
import { success } from '$lib/domain/result';
import { isValid, KEY_SHAPE, rolesOf, type Key, type Person } from '$lib/domain/workspaces/workspace';
import { tokenMatches } from '../../platform/secrets/tokens';
import { noteKeyUse, readWorkspaces, workspacesNaming } from '../../storage/workspaces/workspaces';
import { orUnavailable } from '../outage';
import type { Membership, Services } from '../services';

/** A key as a session remembers it. */
export interface KeyRef {
  workspace: string;
  keyId: string;
  /** The browser got it by being the admin's, and holds it only for as long as it is. */
  byAdmin?: boolean;
}

export function keyRefsOf(memberships: readonly Membership[]): KeyRef[] {
  return memberships.flatMap(({ workspace, key }) => (key ? { workspace: workspace.id, keyId: key.id } : []));
}

/** A key still opens a Redis that is too full to note it. */
async function noteUses({ store, clock }: Services, memberships: Membership[]): Promise<void> {
  const noted = keyRefsOf(memberships).map(({ workspace, keyId }) =>
    noteKeyUse(store, workspace, keyId, clock()),
  );
  await orUnavailable(Promise.all(noted).then(success));
}

/** Null for a key that is wrong, revoked or expired. */
export function membershipOfKey(services: Services, secret: string): Promise<Membership | null> {
  return membershipWhere(services, KEY_SHAPE.exec(secret)?.[1], ({ hash }) => tokenMatches(secret, hash));
}

export async function membershipWhere(
  services: Services,
  id: string | undefined,
  isMeant: (key: Key) => boolean,
): Promise<Membership | null> {
  const [{ workspace } = { workspace: undefined }] = await readWorkspaces(services.store, id ? [id] : []);
  const key = workspace?.keys.find(isMeant);
  if (!workspace || !key || !isValid(key, services.clock())) return null;
  const membership = { workspace, role: key.role, key };
  await noteUses(services, [membership]);
  return membership;
}

export async function membershipsOf(
  services: Services,
  refs: KeyRef[],
  person: Person | null,
): Promise<Membership[]> {
  const { store, clock } = services;
  const named = person === null ? [] : [person.id, ...(await workspacesNaming(store, person))];
  const ids = new Set([
    ...refs.map(({ workspace }) => workspace),
    ...named.slice(0, LIMITS.workspacesPerBrowser),
  ]);
  const memberships = (await readWorkspaces(store, [...ids])).flatMap(({ workspace }): Membership[] => {
    const isHeld = (key: Key): boolean =>
      refs.some((ref) => ref.workspace === workspace.id && ref.keyId === key.id);
    return [
      ...(person ? rolesOf(person, workspace) : []).map((role) => ({ workspace, role, key: null })),
      ...workspace.keys
        .filter((key) => isHeld(key) && isValid(key, clock()))
        .map((key) => ({ workspace, role: key.role, key })),
    ];
  });
  await noteUses(services, memberships);
  return memberships;
}
