import { phrase } from '$lib/domain/languages/wording';
import { isProtected, type Link, type LinkState } from '$lib/domain/links/link';
import type { ReleasedLink } from '$lib/domain/links/responses';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { codePath } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import type { Visit } from '$lib/domain/visits/visit';
import { following } from '../../operations/following';
import { useClick } from '../../storage/links/links';
import { readClicks } from '../../storage/links/read-links';
import { oncePerFormIfRoom, wasFormSent } from '../access/once';
import { currentState, findByPath, INACTIVE, lateDestination } from '../links/find-link';
import { operation } from '../operation';
import { orUnavailable } from '../outage';
import type { Caller, Services, Uses } from '../services';
import { countClick } from './count';
import { asMeant, routeVisit } from './follow';

const CHANGED = failure('changed', phrase('This link now leads elsewhere. Look again before you proceed.'));

export interface GateAnswers {
  password?: string;
  /** The destination that the preview showed. The visitor agreed to that one and no other. */
  shown?: string;
  /** With it, a second tap on Proceed passes too, and is not counted. */
  formKey?: string;
}

async function checkPassword(
  services: Uses<'limit' | 'passwords'>,
  caller: Caller,
  link: Link,
  password?: string,
): Promise<Failure | null> {
  if (link.passwordHash === null) return null;
  if (!password) return failure('password_required', phrase('This link needs a password.'), 'password');
  // Counted before the slow check and given back after it, so that parallel guesses gain nothing.
  const refusal = await services.limit(caller, 'wrongPassword');
  if (refusal) return refusal;
  const matches = await services.passwords.matches(password, link.passwordHash);
  if (matches.ok && !matches.value)
    return failure('wrong_password', phrase('That is not the password.'), 'password');
  await services.limit(caller, 'wrongPassword', -1);
  return matches.ok ? null : matches;
}

async function isUsedUp({ store }: Uses<'store'>, link: Link): Promise<boolean> {
  return link.maxClicks !== null && (await readClicks(store, refOf(link))) >= link.maxClicks;
}

/** Checks the password and the click limit, and counts the click. No header spares a protected link its click. */
async function admit(
  services: Services,
  caller: Caller,
  link: Link,
  visit: Visit,
  { url, password }: { url: string; password?: string },
): Promise<Result<null>> {
  const { store, clock, clicks } = services;
  if (await isUsedUp(services, link)) return INACTIVE.used_up;
  const refusal = await checkPassword(services, caller, link, password);
  if (refusal) return refusal;

  if (link.maxClicks !== null) {
    const outcome = await useClick(store, link);
    if (outcome === 'gone') return NO_SUCH_LINK;
    if (outcome === 'used_up') return INACTIVE.used_up;
    // The last click is spent, so an outage now must not keep the destination from the visitor.
    if (outcome === 'used_last')
      await orUnavailable(
        services.webhooks.announce({ type: 'link.ended', link, clicks: link.maxClicks }).then(success),
      );
  }
  if (isProtected(link) || !visit.speculative) countClick(services, link, visit, url, clock());
  else clicks.skip();
  return success(null);
}

/** Remembering takes room in Redis. A flood of taps, or a full Redis, gets through without it. */
async function mayRemember(services: Uses<'limit'>, caller: Caller): Promise<boolean> {
  return (await orUnavailable(services.limit(caller, 'proceed').then((refusal) => refusal ?? success(null))))
    .ok;
}

/** Gives a visitor the destination of a `linkPath`. */
export async function passGate(
  services: Services,
  caller: Caller,
  path: string,
  arrival: Visit,
  { password, shown, formKey }: GateAnswers,
): Promise<Result<ReleasedLink>> {
  const match = await findByPath(services, caller, path);
  if (match === null) return NO_SUCH_LINK;
  const [link, visit] = [match.link, asMeant(match, arrival)];
  const state = currentState(services, link, services.clock());
  function afterEnd(reached: Exclude<LinkState, 'active'>): Result<ReleasedLink> {
    const late = lateDestination(services, link, reached);
    if (late === null) return INACTIVE[reached];
    return (shown ?? late) === late ? success({ code: link.code, originalUrl: late }) : CHANGED;
  }
  if (state !== 'active') return afterEnd(state);

  const routing = routeVisit(services, link, match.rest, visit, services.clock());
  if (routing === null) return NO_SUCH_LINK;
  const { url, location: originalUrl } = routing;
  // A protected destination is never compared, or this would confirm guesses at it.
  if (shown !== undefined && (isProtected(link) || shown !== originalUrl))
    return link.expiredUrl !== null && (await isUsedUp(services, link)) ? afterEnd('used_up') : CHANGED;

  const key = formKey !== undefined && (await mayRemember(services, caller)) ? formKey : null;
  // The destination and the password are part of it, so that one click opens no other, and no later password.
  const admitted = await oncePerFormIfRoom(
    services,
    caller,
    key,
    [link.id, url, link.passwordHash, password],
    () => admit(services, caller, link, visit, { url, password }),
  );
  if (!admitted.ok) return admitted.reason === 'used_up' ? afterEnd('used_up') : admitted;
  // `hasPassed` knows no password, so it needs a note of its own.
  if (link.maxClicks !== null)
    await oncePerFormIfRoom(services, caller, key, link.id, async () => success(null));
  return success({ code: link.code, originalUrl });
}

/** Whether the form with this key has just spent a click of this link. */
export async function hasPassed(services: Services, link: Link, formKey?: string): Promise<boolean> {
  return link.maxClicks !== null && formKey !== undefined && wasFormSent(services, formKey, link.id);
}

/** The gate for programs. */
export const expand = operation(following.routes.expand, (services, caller, { code }, visit: Visit) =>
  passGate(services, caller, codePath(code), visit, {}),
);

export const verify = operation(following.routes.verify, (services, caller, { code, input }, visit: Visit) =>
  passGate(services, caller, codePath(code), visit, { password: input.password ?? undefined }),
);
