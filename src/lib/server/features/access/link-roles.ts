// What a caller may do with one link.
import type { Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { isCode } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { tokenMatches } from '../../platform/secrets/tokens';
import { readStoredLink, type StoredLink } from '../../storage/links/read-links';
import type { Caller, Uses } from '../services';
import { showsValidKey, wrongToken } from './credentials';
import { keyFor, may } from './permissions';

/** What a caller is to one link. A viewer sees all that its owner does. A reader holds the statistics token. */
export type LinkRole = 'owner' | 'viewer' | 'reader' | 'visitor';

export function seesAll(role: LinkRole): boolean {
  return role === 'owner' || role === 'viewer';
}

/** What the caller is to a link, taking a token that does not fit for none. */
export function knownLinkRole(caller: Caller, link: Link): LinkRole {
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

/** A wrong token is refused, not ignored, so that a mistake shows and a guess is counted. */
export async function checkLinkRole(
  services: Uses<'limit'>,
  caller: Caller,
  link: Link,
): Promise<Result<LinkRole>> {
  const role = knownLinkRole(caller, link);
  if (caller.token === null || showsValidKey(caller) || may(caller, 'read', link.workspace))
    return success(role);
  const lockedOut = await services.limit(caller, 'wrongToken', 0);
  if (lockedOut) return lockedOut;
  if (role !== 'visitor') return success(role);
  const message =
    link.workspace === null
      ? 'This token does not belong to this link. Check that you copied all of it.'
      : 'This link belongs to a workspace, so only that workspace’s keys open it.';
  return wrongToken(services, caller, message);
}

export function hasPublicStatistics({ config }: Uses<'config'>, link: Link): boolean {
  return !config.PRIVATE_STATS && link.statsTokenHash === null;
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
  const role = await checkLinkRole(services, caller, link);
  if (!role.ok) return role;
  if (role.value === 'owner' || (role.value === 'viewer' && right === 'read')) return null;
  if (role.value === 'reader')
    return failure('wrong_token', 'This token only opens the statistics. Use the manage token.', 'token');
  const needed = link.workspace === null ? 'the link’s manage token' : keyFor(right);
  const isMember = showsValidKey(caller) || role.value === 'viewer';
  return failure(isMember ? 'forbidden' : 'token_required', `This needs ${needed}.`, 'token');
}

/** Reads a link to which the caller has this right. The code is exact: deleting `Menu` twice must not take `menu` as well. */
export async function ownedLink(
  services: Uses<'store' | 'limit'>,
  caller: Caller,
  requested: string,
  right: 'read' | 'edit' = 'edit',
): Promise<Result<StoredLink>> {
  const code = requested.normalize('NFC');
  const stored = isCode(code) ? await readStoredLink(services.store, refOf({ ...caller, code })) : null;
  if (stored === null) return NO_SUCH_LINK;
  return (await requireOnLink(services, caller, stored.link, right)) ?? success(stored);
}
