import type { Domain } from '$lib/domain/domains/domain';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { tokenMatches } from '../platform/secrets/tokens';
import type { Caller, Uses } from './services';

/** A reader holds the statistics token. The admin is the owner of every link. */
export type Role = 'owner' | 'reader' | 'visitor';

/** The caller, showing this token. Without one, the caller stays as it is. */
export function withToken(
  { adminKey }: Uses<'adminKey'>,
  caller: Caller,
  token: string | null | undefined,
): Caller {
  const shown = token?.trim();
  return shown ? { ...caller, token: shown, admin: caller.admin || adminKey.matches(shown) } : caller;
}

async function wrongToken(services: Uses<'limit'>, caller: Caller, message: string): Promise<Failure> {
  return (await services.limit(caller, 'wrongToken')) ?? failure('wrong_token', message, 'token');
}

/** A wrong token is refused, not ignored, so that a mistake shows and a guess is counted. */
export async function roleOf(services: Uses<'limit'>, caller: Caller, link: Link): Promise<Result<Role>> {
  if (caller.admin) return success('owner');
  if (caller.token === null) return success('visitor');
  const lockedOut = await services.limit(caller, 'wrongToken', 0);
  if (lockedOut) return lockedOut;
  if (tokenMatches(caller.token, link.tokenHash)) return success('owner');
  if (tokenMatches(caller.token, link.statsTokenHash)) return success('reader');
  return wrongToken(
    services,
    caller,
    'This token does not belong to this link. Check that you copied all of it.',
  );
}

export async function requireOwner(
  services: Uses<'limit'>,
  caller: Caller,
  link: Link,
): Promise<Failure | null> {
  const role = await roleOf(services, caller, link);
  if (!role.ok) return role;
  if (role.value === 'owner') return null;
  return role.value === 'reader'
    ? failure('wrong_token', 'This token only opens the statistics. Use the manage token.', 'token')
    : failure('token_required', 'This needs the link’s manage token.', 'token');
}

export async function requireAdmin(services: Uses<'limit'>, caller: Caller): Promise<Failure | null> {
  if (caller.admin) return null;
  if (caller.token === null) return failure('token_required', 'This needs the admin token.', 'token');
  return wrongToken(services, caller, 'This is not the admin token.');
}

export function mayCreate({ config }: Uses<'config'>, caller: Caller): boolean {
  return caller.admin || config.CREATE_ACCESS === 'open';
}

export function mayUseDomain(caller: Caller, domain: Domain): boolean {
  return caller.admin || domain.open;
}

/** Every way of creating links starts here: CREATE_ACCESS, and then the rate limit. */
export async function admitCreator(
  services: Uses<'config' | 'limit'>,
  caller: Caller,
  kind: 'create' | 'bulk',
): Promise<Failure | null> {
  if (mayCreate(services, caller)) return services.limit(caller, kind);
  if (caller.token !== null) return requireAdmin(services, caller);
  const message = 'Only the admin creates links on this server. Sign in, or send the admin token.';
  return failure('token_required', message, 'token');
}
