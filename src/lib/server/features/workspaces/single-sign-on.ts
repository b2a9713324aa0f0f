import { LIMITS } from '$lib/domain/limits';
import { SECOND_MS } from '$lib/domain/time';
import type { SignInProblem } from '$lib/domain/workspaces/sign-in';
import { authorizationUrl, readClaims, type Checks, type Claims } from '../../platform/oidc';
import { seal, unseal } from '../../platform/secrets/seal';
import { newToken } from '../../platform/secrets/tokens';
import type { Caller, Services, Uses } from '../services';
import { allowingEntry, lacksGroups, personOf } from './claims';
import { openPerson } from './sessions';
import { ensurePersonalWorkspace } from './workspaces';

/** The browser carries it to the provider and back, encrypted, so a sign-in that is only begun stores nothing. */
interface Ticket extends Checks {
  next: string;
  endsAt: number;
}

export const CALLBACK_PATH = '/-/sign-in/callback';
const SEAL_PURPOSE = 'sign-in ticket';

/** The messages alone: the library's errors also carry tokens and claims. */
function causesOf(error: unknown): string[] {
  if (!(error instanceof Error)) return [];
  const said = 'error' in error && typeof error.error === 'string' ? [error.error.slice(0, 100)] : [];
  return [error.message, ...said, ...causesOf(error.cause)];
}

function report({ log }: Uses<'log'>, error: unknown): SignInProblem {
  const causes = causesOf(error);
  const refusesClient = causes.includes('invalid_client') || Object(error).status === 401;
  const advice = refusesClient ? ' Check OIDC_CLIENT_SECRET, and try OIDC_CLIENT_AUTH=basic or post.' : '';
  log.warn(`A sign-in through OIDC_ISSUER failed: ${causes.join(': ')}.${advice}`);
  if (!(error instanceof Error)) return 'invalid';
  if (error.name === 'AuthorizationResponseError') return 'denied';
  const isAway =
    error instanceof TypeError || ('code' in error && /TIMEOUT|NOT_CONFORM/.test(String(error.code)));
  return isAway ? 'down' : 'invalid';
}

/** Tells the operator what the provider left out. It names nobody. */
function warnOfGaps({ config, log }: Uses<'config' | 'log'>, claims: Claims): void {
  if (lacksGroups(config, claims))
    log.warn(
      'The provider left out the groups of someone who has too many, so none of them counts. Have it send only the groups that are assigned to Shrink.',
    );
  if (claims.email !== undefined && claims.email_verified === undefined && !config.OIDC_TRUST_EMAIL)
    log.warn(
      'The provider sent an address without email_verified, so it does not count. If people cannot choose their own address there, set OIDC_TRUST_EMAIL=true.',
    );
}

function readTicket({ adminKey, clock }: Uses<'adminKey' | 'clock'>, sealed = ''): Ticket | null {
  try {
    const ticket = JSON.parse(unseal(adminKey.derive(SEAL_PURPOSE), sealed)) as Ticket;
    return clock() < ticket.endsAt ? ticket : null;
  } catch {
    return null;
  }
}

/** Gives the provider's address, and the ticket that the browser must bring back with this `state`. */
export async function beginSignIn(
  services: Services,
  caller: Caller,
  next: string,
): Promise<{ url: string; state: string; ticket: string } | SignInProblem> {
  const { config, clock, adminKey } = services;
  if (!config.OIDC_ISSUER || caller.arrivedOn !== null) return 'off';
  if (await services.limit(caller, 'signIn')) return 'busy';
  const checks = { state: newToken(), nonce: newToken(), verifier: newToken() };
  const ticket: Ticket = { ...checks, next, endsAt: clock() + LIMITS.signInSeconds * SECOND_MS };
  try {
    const url = await authorizationUrl(config, caller.origin + CALLBACK_PATH, checks);
    return { url, state: checks.state, ticket: seal(adminKey.derive(SEAL_PURPOSE), JSON.stringify(ticket)) };
  } catch (error) {
    report(services, error);
    return 'down';
  }
}

/** Trades the query with which the provider sent the browser back for the secret of a session. */
export async function finishSignIn(
  services: Services,
  caller: Caller,
  query: string,
  sealed: string | undefined,
): Promise<{ secret: string; next: string; warning?: SignInProblem } | SignInProblem> {
  const { config } = services;
  if (!config.OIDC_ISSUER || caller.arrivedOn !== null) return 'off';
  const ticket = readTicket(services, sealed);
  if (ticket === null) return 'stale';
  // A ticket can be shown again and again, and each time the provider is asked. Only failures stay counted.
  if (await services.limit(caller, 'wrongToken')) return 'busy';
  const claims = await readClaims(config, new URL(caller.origin + CALLBACK_PATH + query), ticket).catch(
    (error: unknown) => report(services, error),
  );
  if (typeof claims === 'string') return claims;
  await services.limit(caller, 'wrongToken', -1);

  warnOfGaps(services, claims);
  const warning = lacksGroups(config, claims) ? 'tooManyGroups' : undefined;
  const allowedBy = allowingEntry(config, claims);
  if (config.OIDC_ALLOWED.length > 0 && allowedBy === undefined) {
    services.log.warn(
      'A sign-in was refused: OIDC_ALLOWED names no group or verified address of that person.',
    );
    return warning ?? 'notAllowed';
  }

  const person = personOf(config, claims);
  await ensurePersonalWorkspace(services, caller, person);
  return { secret: await openPerson(services, person, allowedBy), next: ticket.next, warning };
}
