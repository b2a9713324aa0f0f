// Keys for another shortener's clients: with the secret that they already have, or for YOURLS's timed signatures.
// Neither kind names its workspace, so both are found through one short list.
import { hash } from 'node:crypto';
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { SECOND_MS } from '$lib/domain/time';
import type { Key } from '$lib/domain/workspaces/workspace';
import { hashToken, tokenMatches } from '../../platform/secrets/tokens';
import type { Cipher } from '../../platform/secrets/vault';
import { listedSecrets, readWorkspaces, type ListedSecret } from '../../storage/workspaces/workspaces';
import { can } from '../access/permissions';
import type { Caller, Membership, Services, Uses } from '../services';
import { membershipWhere } from './memberships';

const PURPOSE = 'key';
const DIGESTS = ['md5', 'sha1', 'sha256', 'sha384', 'sha512'];

const TAKEN = failure('invalid_input', 'A key has this secret already. Revoke that one first.', 'secret');
const IS_ADMIN = failure('invalid_input', 'This is the admin token, so it cannot be a key.', 'secret');
const OR_REVOKE =
  'If it is lost, revoke the keys with a given secret or timed signatures, and add them again.';

export interface Signature {
  signature: string;
  /** Seconds since 1970. */
  timestamp: string;
  /** Without it, md5 or sha256. */
  algorithm?: string;
}

/** A key that was recognised, and its secret. */
export interface Recognised {
  membership: Membership;
  secret: string;
}

function isListedAs(key: Key, { digest, sealed }: ListedSecret): boolean {
  return digest ? key.hash === digest : key.sealed === sealed;
}

/** The list only says where to look, and may name a key that is gone. */
async function stillThere({ store }: Uses<'store'>, listed: ListedSecret[]): Promise<ListedSecret[]> {
  const stored = await readWorkspaces(store, [...new Set(listed.map(({ workspace }) => workspace))]);
  const keys = new Map(stored.map(({ workspace }) => [workspace.id, workspace.keys]));
  return listed.filter((each) => keys.get(each.workspace)?.some((key) => isListedAs(key, each)));
}

/** Why this server cannot check some of these keys, if it cannot. */
async function cipherRefusal(
  services: Uses<'store'>,
  cipher: Result<Cipher>,
  listed: ListedSecret[],
): Promise<Failure | null> {
  const refusalOf = ({ digest, sealed }: ListedSecret): Failure | null =>
    cipher.ok ? cipher.value.refusal(digest || sealed) : cipher;
  const [first] = await stillThere(services, listed.filter(refusalOf));
  const refusal = first && refusalOf(first);
  return refusal ? { ...refusal, message: `${refusal.message} ${OR_REVOKE}` } : null;
}

export async function secretFindings(services: Uses<'store' | 'vault'>): Promise<string[]> {
  const listed = await listedSecrets(services.store);
  const refusal = await cipherRefusal(services, await services.vault.open(), listed);
  return refusal ? [refusal.message] : [];
}

/** The key as it is stored when its secret was given, or must be read again. */
export async function guardSecret(
  services: Uses<'store' | 'vault' | 'adminKey'>,
  caller: Caller,
  key: Key,
  { secret, isGiven, isTimed }: { secret: string; isGiven: boolean; isTimed: boolean },
): Promise<Result<Key>> {
  if (!isGiven && !isTimed) return success(key);
  if (services.adminKey.matches(secret)) return IS_ADMIN;
  const listed = await stillThere(services, await listedSecrets(services.store));
  const most = can(caller, 'giveKeySecret') ? LIMITS.oldSecrets : LIMITS.oldSecretsOfOwners;
  if (listed.length >= most) {
    const message = `This server has ${most} keys with a given secret or timed signatures. Revoke one first.`;
    return failure('keys_full', message);
  }
  // Two servers with an encryption key each would both lock out half of the clients.
  const cipher =
    (await cipherRefusal(services, await services.vault.open(), listed)) ??
    (await services.vault.openOrCreate());
  if (!cipher.ok) return cipher;
  const digest = cipher.value.digest(PURPOSE, secret);
  if (listed.some((each) => each.digest === digest)) return TAKEN;
  return success({
    ...key,
    ...(isGiven && { given: true, hash: digest }),
    ...(isTimed && { sealed: cipher.value.seal(PURPOSE, secret) }),
  });
}

/** `secretOf` gives the secret of a listed key if the caller has shown that it knows it. */
async function recognise(
  services: Services,
  caller: Caller,
  listed: ListedSecret[],
  secretOf: (cipher: Cipher, each: ListedSecret) => string | null,
): Promise<Result<Recognised | null>> {
  if (listed.length === 0) return success(null);
  const cipher = await services.vault.open();
  const fitting = listed.flatMap((each) => {
    const secret = cipher.ok ? secretOf(cipher.value, each) : null;
    return secret === null ? [] : { each, secret };
  });
  // One step either way, so in a burst of guesses the right one waits behind the wrong ones, and learns nothing.
  const lockedOut = await services.limit(caller, 'wrongSecret', fitting.length > 0 ? 0 : 1);
  if (lockedOut) return lockedOut;
  for (const { each, secret } of fitting) {
    const membership = await membershipWhere(services, each.workspace, (key) => isListedAs(key, each));
    if (membership) return success({ membership, secret });
  }
  return (await cipherRefusal(services, cipher, listed)) ?? success(null);
}

/** Null if no valid key was given this secret. */
export async function recogniseSecret(
  services: Services,
  caller: Caller,
  secret: string,
): Promise<Result<Recognised | null>> {
  const listed = (await listedSecrets(services.store)).filter(({ digest }) => digest !== '');
  let shown: string | undefined;
  return recognise(services, caller, listed, (cipher, { digest }) =>
    digest === (shown ??= cipher.digest(PURPOSE, secret)) ? secret : null,
  );
}

/** Null unless it is the digest of a fresh timestamp and a valid key with timed signatures, in either order. */
export async function recogniseSignature(
  services: Services,
  caller: Caller,
  { signature, timestamp, algorithm = signature.length === 32 ? 'md5' : 'sha256' }: Signature,
): Promise<Result<Recognised | null>> {
  const ageSeconds = Math.abs(services.clock() / SECOND_MS - Number(timestamp));
  const isFresh = /^\d{1,12}(\.\d{1,9})?$/.test(timestamp) && ageSeconds < LIMITS.signatureSeconds;
  if (!isFresh || !DIGESTS.includes(algorithm)) return success(null);
  const listed = (await listedSecrets(services.store)).filter(({ sealed }) => sealed !== '');
  const shown = hashToken(signature);
  return recognise(services, caller, listed, (cipher, { sealed }) => {
    const secret = cipher.unseal(PURPOSE, sealed);
    if (!secret.ok) return null;
    const texts = [timestamp + secret.value, secret.value + timestamp];
    return texts.some((text) => tokenMatches(hash(algorithm, text), shown)) ? secret.value : null;
  });
}
