// The forms by which a browser opens, chooses and leaves workspaces.
import { redirect, type RequestEvent } from '@sveltejs/kit';
import { failure, success, type Result } from '$lib/domain/result';
import { NO_WORKSPACE, type IssuedKey } from '$lib/domain/workspaces/sign-in';
import { FIRST_KEY } from '$lib/domain/workspaces/workspace';
import { requireMainHost } from '../../features/access/credentials';
import { may, membershipFor, trustOf } from '../../features/access/permissions';
import { formPath } from '../../features/domains/serving';
import { orUnavailable } from '../../features/outage';
import { endSession, leaveWorkspace, openKey } from '../../features/workspaces/sessions';
import { createWorkspace } from '../../features/workspaces/workspaces';
import { runForm, type RefusedForm } from '../forms/form-action';
import { toIssuedKey } from '../pages/issued-key';
import { ownReportPath, reportPath } from '../pages/report-path';
import { cookieOptions, endAdminSession, MEMBER_COOKIES, resumeSession, returnPath } from './session';

export const SIGN_IN = '/-/sign-in';
/** The longest that browsers allow. The session itself ends sooner unless it is used. */
const COOKIE_SECONDS = 400 * 86_400;
/** Two tabs that each made a workspace for the saved links would split them. */
const HAS_ONE = failure(
  'changed',
  'This browser has opened a workspace since this page was loaded. Reload the page.',
);

/** Sets cookies, and has the rest of this request see what they open. */
async function remember(event: RequestEvent, workspace: string, keysSecret?: string): Promise<void> {
  const options = { ...cookieOptions(event), maxAge: COOKIE_SECONDS };
  const values = { [MEMBER_COOKIES.workspace]: workspace };
  if (keysSecret) values[MEMBER_COOKIES.keys] = keysSecret;
  for (const [name, value] of Object.entries(values)) event.cookies.set(name, value, options);
  event.locals.caller = { ...event.locals.caller, memberships: [], workspace: null };
  await resumeSession(event, values);
}

/** To `next`, or else to the first page that the caller's role has a use for. */
function goOn({ locals: { app, caller } }: RequestEvent, next: unknown): never {
  const hasList = caller.workspace !== null && may(caller, 'read', caller.workspace);
  redirect(303, returnPath(next, hasList ? '/-/links' : (ownReportPath(caller) ?? formPath(app, caller))));
}

function open(
  { locals: { app, caller }, cookies }: RequestEvent,
  key: string,
  byAdmin?: boolean,
): ReturnType<typeof openKey> {
  return openKey(app, caller, key, { oldSecret: cookies.get(MEMBER_COOKIES.keys), byAdmin });
}

export async function answerKey(event: RequestEvent): Promise<RefusedForm> {
  return runForm(
    event,
    ({ key = '' }) => open(event, key),
    async ({ workspace, secret, report }, { next }) => {
      await remember(event, workspace, secret);
      return goOn(event, next || (report && reportPath(workspace, report.tag)));
    },
    { changesKeys: true },
  );
}

/** Makes a workspace and opens it. Its key is shown even if this browser cannot take it. */
export function answerNewWorkspace(
  event: RequestEvent,
): Promise<{ issued: IssuedKey; unopened?: string } | RefusedForm> {
  const { app, caller } = event.locals;
  return runForm(
    event,
    async ({
      name = '',
      zone,
      only_first,
    }): Promise<Result<{ issued: IssuedKey; opened: Awaited<ReturnType<typeof open>> }>> => {
      if (only_first && membershipFor(caller, 'edit', caller.workspace)) return HAS_ONE;
      const made =
        requireMainHost(caller) ??
        (await createWorkspace(app, caller, { input: { name, zone: zone || null } }));
      if (!made.ok) return made;
      const issued = toIssuedKey(caller, made.value, { ...FIRST_KEY, key: made.value.key });
      return success({
        issued,
        opened: await orUnavailable(open(event, issued.key, trustOf(caller) === 'admin')),
      });
    },
    async ({ issued, opened }) => {
      if (!opened.ok) return { issued, unopened: opened.message };
      await remember(event, opened.value.workspace, opened.value.secret);
      return { issued };
    },
    { changesKeys: true },
  );
}

/** A choice gives no right, so one that is not the browser's to make is simply not followed. */
export function answerSwitch(event: RequestEvent): Promise<RefusedForm> {
  return runForm(
    event,
    async ({ id = '' }) => success(/^\w{12}$/.test(id) ? id : NO_WORKSPACE),
    async (id, { next }) => {
      await remember(event, id);
      return goOn(event, next);
    },
  );
}

export function answerLeave(event: RequestEvent): Promise<RefusedForm> {
  const secret = event.cookies.get(MEMBER_COOKIES.keys);
  return runForm(
    event,
    ({ id = '' }) => leaveWorkspace(event.locals.app, secret, id).then(() => success(null)),
    () => redirect(303, SIGN_IN),
    { changesKeys: true },
  );
}

/** Of everything: keys, the provider's sign-in, and the admin's. */
export async function answerFullSignOut(event: RequestEvent): Promise<never> {
  const { cookies, locals } = event;
  await endAdminSession(event);
  for (const name of [MEMBER_COOKIES.keys, MEMBER_COOKIES.person])
    await endSession(locals.app, cookies.get(name));
  for (const name of Object.values(MEMBER_COOKIES)) cookies.delete(name, cookieOptions(event));
  redirect(303, SIGN_IN);
}
