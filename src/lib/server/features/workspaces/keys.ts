import { LIMITS } from '$lib/domain/limits';
import { failure, success } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import type { KeyView } from '$lib/domain/workspaces/schema';
import { isValid, type Key } from '$lib/domain/workspaces/workspace';
import { workspaces } from '../../operations/workspaces';
import { readKeyUses } from '../../storage/workspaces/workspaces';
import { can } from '../access/permissions';
import { operation } from '../operation';
import { noteActivity } from './activity';
import { guardSecret } from './old-secrets';
import { changeWorkspace, findWorkspace, keepsAnOwner, newKey } from './workspaces';

const FULL = failure(
  'keys_full',
  `A workspace can have at most ${LIMITS.keysPerWorkspace} keys. Revoke one first.`,
);
const NO_SUCH_KEY = failure('not_found', 'This workspace has no key with this id.', 'keyId');
const LAST_OWNER = failure(
  'last_owner',
  'This is the last owner’s key, so it cannot revoke itself. Make another first.',
);
const NOT_ADMIN = failure('forbidden', 'Only the admin may give a key its secret.', 'secret');
const TAG_OF_MEMBER = failure('invalid_input', 'Only a key with the role reporter can have a tag.', 'tag');
const UNTRUSTED = failure(
  'forbidden',
  'This workspace was made anonymously. Its keys can take timed signatures once the admin trusts it.',
  'timed_signatures',
);

function toView(key: Key, lastUsedAt: number | null = null): KeyView {
  const { id, name, role, createdAt, expiresAt } = key;
  return {
    id,
    name,
    role,
    tag: key.tag ?? null,
    createdAt: isoTime(createdAt),
    expiresAt: isoTime(expiresAt),
    lastUsedAt: isoTime(lastUsedAt),
    givenSecret: key.given === true,
    timedSignatures: key.sealed !== undefined,
  };
}

export const createKey = operation(workspaces.routes.createKey, async (services, caller, { id, input }) => {
  const { name, role, tag, expires_at, secret: given, timed_signatures } = input;
  if (tag && role !== 'reporter') return TAG_OF_MEMBER;
  if (given && !can(caller, 'giveKeySecret')) return NOT_ADMIN;
  if (timed_signatures && !can(caller, 'useTimedSignatures')) return UNTRUSTED;
  const [createdAt, expiresAt] = [services.clock(), expires_at ? Date.parse(expires_at) : null];
  const made = newKey(id, { name: name.trim(), role, tag: tag?.trim(), createdAt, expiresAt });
  if (!isValid(made.key, createdAt))
    return failure('invalid_input', 'The expiry must be in the future.', 'expires_at');
  const secret = given ?? made.secret;
  const kind = { secret, isGiven: Boolean(given), isTimed: Boolean(timed_signatures) };
  const guarded = await guardSecret(services, caller, made.key, kind);
  if (!guarded.ok) return guarded;
  const key = guarded.value;

  const changed = await changeWorkspace(services, id, (before) =>
    before.keys.length < LIMITS.keysPerWorkspace ? success({ ...before, keys: [...before.keys, key] }) : FULL,
  );
  if (!changed.ok) return changed;
  await noteActivity(services, caller, id, 'key.created', { detail: key.name });
  return success({ ...toView(key), key: secret });
});

/** Oldest first, the expired ones too. */
export const listKeys = operation(workspaces.routes.listKeys, async (services, _, { id }) => {
  const stored = await findWorkspace(services, id);
  if (!stored.ok) return stored;
  const uses = await readKeyUses(services.store, id);
  return success(stored.value.workspace.keys.map((key) => toView(key, uses[key.id])));
});

export const revokeKey = operation(workspaces.routes.revokeKey, async (services, caller, { id, keyId }) => {
  let revoked: Key | undefined;
  const changed = await changeWorkspace(services, id, (before) => {
    revoked = before.keys.find((key) => key.id === keyId);
    if (revoked === undefined) return NO_SUCH_KEY;
    const after = { ...before, keys: before.keys.filter((key) => key !== revoked) };
    // This is judged on the record that is replaced, so two owners who revoke each other at once leave one.
    return keepsAnOwner(services, caller, after) ? success(after) : LAST_OWNER;
  });
  if (!changed.ok) return changed;
  await noteActivity(services, caller, id, 'key.revoked', { detail: revoked?.name });
  return success({ id: keyId });
});
