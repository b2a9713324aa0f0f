import { fail, redirect, type ActionFailure, type RequestEvent } from '@sveltejs/kit';
import { LIMITS } from '$lib/domain/limits';
import { statusOf, success, type Failure } from '$lib/domain/result';
import { header } from '$lib/domain/visits/visit';
import { signIn, signOut } from '../../features/access/admin-session';
import { inWorkspace, isAdminPerson } from '../../features/access/credentials';
import { orUnavailable } from '../../features/outage';
import type { Caller } from '../../features/services';
import { endSession, withSessions } from '../../features/workspaces/sessions';
import { readForm } from '../api/body';
import { noteRetry } from '../forms/form-action';

const COOKIE = 'shrink_admin';
/** A browser's keys, its sign-in through the provider, and the id of the workspace that it chose. */
export const MEMBER_COOKIES = { keys: 'shrink_keys', person: 'shrink_person', workspace: 'shrink_workspace' };
const ADMIN_HOME = '/-/admin';
/** The pages on which a session counts: the home page and those under /-/. */
const OWN_PAGE = /^\/($|-\/)/;

const NEEDS_A_SESSION = /^\/-\/(admin|links|workspace)/;

/** A browser drops a Secure cookie that comes over plain http. Its Origin header knows best which it used. */
export function cookieOptions({
  locals,
  getClientAddress,
}: RequestEvent): Parameters<RequestEvent['cookies']['set']>[2] {
  const { headers } = locals.visit;
  const origin = header(headers, 'origin') ?? locals.app.clients.origin(getClientAddress() ?? '', headers);
  return {
    path: locals.basePath || '/',
    httpOnly: true,
    sameSite: 'lax',
    secure: origin?.startsWith('https:') ?? false,
  };
}

/** Cookies that this request has set. SvelteKit hides those under a base path, which its own address lacks. */
type JustSet = Record<string, string>;

async function resumed(
  { cookies, locals: { app, caller } }: RequestEvent,
  justSet: JustSet,
): Promise<Caller> {
  const [adminSession, keys, person, chose] = [COOKIE, ...Object.values(MEMBER_COOKIES)].map(
    (name) => justSet[name] ?? cookies.get(name),
  );
  return adminSession || keys || person
    ? withSessions(app, caller, { adminSession, keys, person }, chose)
    : caller;
}

/** Gives the caller what its cookies open. They open nothing on a domain with its own links, or while Redis is away. */
export async function resumeSession(event: RequestEvent, justSet: JustSet = {}): Promise<void> {
  const { locals, route } = event;
  if (!OWN_PAGE.test(route.id ?? '') || locals.caller.arrivedOn !== null) return;
  const caller = await orUnavailable(resumed(event, justSet).then(success));
  if (caller.ok) locals.caller = inWorkspace(caller.value, event.url.searchParams.get('workspace'));
  // Asking to sign in again would hide what is wrong.
  else if (NEEDS_A_SESSION.test(route.id ?? '')) locals.outage = true;
  // The admin's pages are about the whole server, whatever workspace the browser is in.
  if (route.id?.startsWith(ADMIN_HOME))
    locals.caller.workspace = event.url.searchParams.get('workspace') || null;
}

/** Only to one of our own pages, whatever the form says. */
export function returnPath(next: unknown, fallback = ADMIN_HOME): string {
  const url = typeof next === 'string' && next !== '' ? URL.parse(next, 'http://own') : null;
  return url?.host === 'own' && OWN_PAGE.test(url.pathname) ? url.pathname + url.search : fallback;
}

export async function answerSignIn(
  event: RequestEvent,
): Promise<ActionFailure<{ signIn: { failure: Failure; next: string } }>> {
  const { app, caller } = event.locals;
  const form = await readForm(event.request);
  const { token, next } = Object.fromEntries(form.ok ? form.value : []);
  const secret = form.ok
    ? await orUnavailable(signIn(app, caller, typeof token === 'string' ? token : ''))
    : form;
  if (!secret.ok) {
    noteRetry(event, secret);
    return fail(statusOf(secret), { signIn: { failure: secret, next: returnPath(next) } });
  }
  event.cookies.set(COOKIE, secret.value, { ...cookieOptions(event), maxAge: LIMITS.sessionSeconds });
  redirect(303, returnPath(next));
}

/** Ends what makes this browser the admin's: the token's session, and a sign-in as one of the admins' group. */
export async function endAdminSession(event: RequestEvent): Promise<void> {
  const { app, caller } = event.locals;
  const secret = event.cookies.get(COOKIE);
  if (secret) await signOut(app, secret);
  event.cookies.delete(COOKIE, cookieOptions(event));
  if (isAdminPerson(app, caller.person)) await endSession(app, event.cookies.get(MEMBER_COOKIES.person));
}

export async function answerSignOut(event: RequestEvent): Promise<never> {
  await endAdminSession(event);
  redirect(303, ADMIN_HOME);
}
