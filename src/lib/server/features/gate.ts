import { isProtected, linkState, type Link } from '$lib/domain/link';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { destinationOf } from '$lib/domain/route-visit';
import { verifyRequest } from '$lib/domain/schemas/requests';
import type { ReleasedLink } from '$lib/domain/schemas/responses';
import { validate } from '$lib/domain/validate';
import type { Visit } from '$lib/domain/visit';
import { readClicks, useClick } from '../storage/clicks';
import { findLink, INACTIVE } from './find-link';
import { limit } from './limit';
import type { Caller, Services } from './services';

async function checkPassword(
  services: Services,
  caller: Caller,
  link: Link,
  password?: string,
): Promise<Failure | null> {
  if (link.passwordHash === null) return null;
  if (!password) return failure('password_required', 'This link needs a password.', 'password');
  // Counted before the slow check and given back after it, so that parallel guesses gain nothing.
  const refusal = await limit(services, caller, 'wrongPassword');
  if (refusal) return refusal;
  const matches = await services.passwords.matches(password, link.passwordHash);
  if (matches.ok && !matches.value) return failure('wrong_password', 'That is not the password.', 'password');
  await limit(services, caller, 'wrongPassword', -1);
  return matches.ok ? null : matches;
}

/** Gives a visitor the destination and counts the click. No header spares a protected link its click. */
export async function passGate(
  services: Services,
  caller: Caller,
  requested: string,
  visit: Visit,
  password?: string,
): Promise<Result<ReleasedLink>> {
  const { store, clock, clicks } = services;
  const link = await findLink(services, requested);
  if (link === null) return NO_SUCH_LINK;
  const state = linkState(link, clock(), link.maxClicks === null ? 0 : await readClicks(store, link.code));
  if (state !== 'active') return INACTIVE[state];
  const refusal = await checkPassword(services, caller, link, password);
  if (refusal) return refusal;

  if (link.maxClicks !== null) {
    const outcome = await useClick(store, link);
    if (outcome !== 'used') return outcome === 'gone' ? NO_SUCH_LINK : INACTIVE.used_up;
  } else if (isProtected(link) || !visit.speculative) clicks.add(link);
  return success({ code: link.code, originalUrl: destinationOf(link, visit) });
}

/** The gate for programs. `input` may hold the password. */
export async function expand(
  services: Services,
  caller: Caller,
  requested: string,
  visit: Visit,
  input: unknown = {},
): Promise<Result<ReleasedLink>> {
  const request = (await limit(services, caller, 'api')) ?? validate(verifyRequest, input);
  return request.ok
    ? passGate(services, caller, requested, visit, request.value.password ?? undefined)
    : request;
}
