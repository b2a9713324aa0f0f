import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { newToken } from '../../platform/secrets/tokens';
import { readSession, removeSession, storeSession } from '../../storage/sessions';
import type { Caller, Services, Uses } from '../services';

/** Keyed by the admin token, so a new token finds none of the old one's sessions. */
function idOf({ adminKey }: Uses<'adminKey'>, secret: string): string {
  return adminKey.derive(`session ${secret}`);
}

/** Trades the admin token for the secret of a new session. */
export async function signIn(services: Services, caller: Caller, typed: string): Promise<Result<string>> {
  if (caller.arrivedOn !== null) {
    return failure('forbidden', `Sign in on the main domain, at ${caller.origin}/admin.`, 'token');
  }
  const token = typed.trim();
  if (token === '') return failure('token_required', 'Enter the admin token.', 'token');
  // Counted before it is checked, so that a guess past the limit learns nothing even if it is right.
  const refusal = await services.limit(caller, 'wrongToken');
  if (refusal) return refusal;
  if (!services.adminKey.matches(token)) {
    return failure('wrong_token', 'This is not the admin token. Check that you copied all of it.', 'token');
  }
  await services.limit(caller, 'wrongToken', -1);

  const secret = newToken();
  const endsAt = services.clock() + LIMITS.sessionSeconds * 1000;
  await storeSession(services.store, idOf(services, secret), endsAt, LIMITS.sessionSeconds);
  return success(secret);
}

export async function isSignedIn(
  services: Uses<'clock' | 'store' | 'adminKey'>,
  secret: string,
): Promise<boolean> {
  const endsAt = await readSession<number>(services.store, idOf(services, secret));
  return endsAt !== null && services.clock() < endsAt;
}

export function signOut(services: Uses<'store' | 'adminKey'>, secret: string): Promise<void> {
  return removeSession(services.store, idOf(services, secret));
}
