import { isProtected, type Link } from '$lib/domain/links/link';
import { verifyRequest } from '$lib/domain/links/requests';
import type { ReleasedLink } from '$lib/domain/links/responses';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { validate } from '$lib/domain/validate';
import type { Visit } from '$lib/domain/visits/visit';
import { useClick } from '../../storage/links/links';
import { readClicks } from '../../storage/links/read-links';
import { currentState, findLink, INACTIVE } from '../links/find-link';
import type { Caller, Uses } from '../services';
import { countClick } from './count';
import { routeVisit } from './follow';

type Needs = Uses<'clock' | 'store' | 'blocks' | 'clicks' | 'visitors' | 'limit' | 'passwords'>;

const CHANGED = failure('changed', 'This link now leads elsewhere. Look again before you proceed.');

export interface GateAnswers {
  password?: string;
  /** The destination that the preview showed. The visitor agreed to that one and no other. */
  shown?: string;
}

async function checkPassword(
  services: Uses<'limit' | 'passwords'>,
  caller: Caller,
  link: Link,
  password?: string,
): Promise<Failure | null> {
  if (link.passwordHash === null) return null;
  if (!password) return failure('password_required', 'This link needs a password.', 'password');
  // Counted before the slow check and given back after it, so that parallel guesses gain nothing.
  const refusal = await services.limit(caller, 'wrongPassword');
  if (refusal) return refusal;
  const matches = await services.passwords.matches(password, link.passwordHash);
  if (matches.ok && !matches.value) return failure('wrong_password', 'That is not the password.', 'password');
  await services.limit(caller, 'wrongPassword', -1);
  return matches.ok ? null : matches;
}

/** Gives a visitor the destination and counts the click. No header spares a protected link its click. */
export async function passGate(
  services: Needs,
  caller: Caller,
  requested: string,
  visit: Visit,
  { password, shown }: GateAnswers,
): Promise<Result<ReleasedLink>> {
  const { store, clock, clicks } = services;
  const link = await findLink(services, requested);
  if (link === null) return NO_SUCH_LINK;
  const state = currentState(
    services,
    link,
    clock(),
    link.maxClicks === null ? 0 : await readClicks(store, link.code),
  );
  if (state !== 'active') return INACTIVE[state];
  const { url, location: originalUrl } = routeVisit(services, link, visit, clock());
  // A protected destination is never compared, or this would confirm guesses at it.
  if (shown !== undefined && (isProtected(link) || shown !== originalUrl)) return CHANGED;
  const refusal = await checkPassword(services, caller, link, password);
  if (refusal) return refusal;

  if (link.maxClicks !== null) {
    const outcome = await useClick(store, link);
    if (outcome !== 'used') return outcome === 'gone' ? NO_SUCH_LINK : INACTIVE.used_up;
  }
  if (isProtected(link) || !visit.speculative) countClick(services, link, visit, url, clock());
  else clicks.skip();
  return success({ code: link.code, originalUrl });
}

/** The gate for programs. `input` may hold the password. */
export async function expand(
  services: Needs,
  caller: Caller,
  requested: string,
  visit: Visit,
  input: unknown = {},
): Promise<Result<ReleasedLink>> {
  const request = (await services.limit(caller, 'api')) ?? validate(verifyRequest, input);
  return request.ok
    ? passGate(services, caller, requested, visit, { password: request.value.password ?? undefined })
    : request;
}
