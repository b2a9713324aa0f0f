// The way to the provider and back. Both are plain links: the pages' policy lets no form lead to another site.
import { redirect, type RequestEvent } from '@sveltejs/kit';
import { LIMITS } from '$lib/domain/limits';
import { endSession } from '../../features/workspaces/sessions';
import { beginSignIn, CALLBACK_PATH, finishSignIn } from '../../features/workspaces/single-sign-on';
import { SIGN_IN } from './member-session';
import { cookieOptions, MEMBER_COOKIES, returnPath } from './session';

const AFTER_SIGN_IN = '/-/links';
/** Leaves room for the rest of a ticket in a cookie's 4 KB. */
const MAX_NEXT_LENGTH = 2000;

/** A cookie for each attempt, so that two tabs do not spoil each other's. */
function ticketCookie(event: RequestEvent, state: string): [string, ReturnType<typeof cookieOptions>] {
  const name = `shrink_sign_in_${state.replace(/\W/g, '').slice(0, 12)}`;
  return [name, { ...cookieOptions(event), path: event.locals.basePath + CALLBACK_PATH }];
}

export async function goToProvider(event: RequestEvent): Promise<never> {
  const wanted = returnPath(event.url.searchParams.get('next'), '');
  const next = wanted.length > MAX_NEXT_LENGTH ? '' : wanted;
  const begun = await beginSignIn(event.locals.app, event.locals.caller, next);
  if (typeof begun === 'string') redirect(303, `${SIGN_IN}?${new URLSearchParams({ problem: begun, next })}`);
  const [name, options] = ticketCookie(event, begun.state);
  event.cookies.set(name, begun.ticket, { ...options, maxAge: LIMITS.signInSeconds });
  redirect(303, begun.url);
}

export async function comeFromProvider(event: RequestEvent): Promise<never> {
  const { cookies, url, locals } = event;
  const [name, options] = ticketCookie(event, url.searchParams.get('state') ?? '');
  const finished = await finishSignIn(locals.app, locals.caller, url.search, cookies.get(name));
  cookies.delete(name, options);
  // Back leads here again, once the ticket is spent.
  if (finished === 'stale' && locals.caller.person) redirect(303, AFTER_SIGN_IN);
  if (typeof finished === 'string') redirect(303, `${SIGN_IN}?problem=${finished}`);
  await endSession(locals.app, cookies.get(MEMBER_COOKIES.person));
  cookies.set(MEMBER_COOKIES.person, finished.secret, {
    ...cookieOptions(event),
    maxAge: LIMITS.sessionSeconds,
  });
  if (finished.warning)
    redirect(303, `${SIGN_IN}?${new URLSearchParams({ problem: finished.warning, next: finished.next })}`);
  redirect(303, finished.next || AFTER_SIGN_IN);
}
