// What the pages of a workspace share.
import { redirect, type RequestEvent } from '@sveltejs/kit';
import { failure, success, type Result } from '$lib/domain/result';
import { isoTime, SECOND_MS } from '$lib/domain/time';
import type { WorkspaceView } from '$lib/domain/workspaces/schema';
import type { IssuedKey } from '$lib/domain/workspaces/sign-in';
import { roleIn } from '../../features/access/permissions';
import { createKey } from '../../features/workspaces/keys';
import { teamToLandIn } from '../../features/workspaces/landing';
import { readWorkspace } from '../../features/workspaces/workspaces';
import { runForm, type RefusedForm } from '../forms/form-action';
import { toIssuedKey } from './issued-key';
import { SIGN_IN } from '../sessions/member-session';
import { MEMBER_COOKIES } from '../sessions/session';
import { showNotice } from './show-notice';

const ROWS_PER_PAGE = 50;
const ONLY_A_REPORT = failure('forbidden', 'Your link opens a report, and nothing else of this workspace.');

export function orNotice<T>(result: Result<T>): T {
  if (result.ok) return result.value;
  // The notice for this reason speaks of a link.
  return result.reason === 'not_found'
    ? showNotice({ ...result, reason: 'invalid_input' })
    : showNotice(result);
}

/** The id of the workspace that the page is about. A browser that has none is asked to sign in, and then comes back. */
export function requirePageWorkspace({
  locals: { caller },
  url,
}: Pick<RequestEvent, 'locals' | 'url'>): string {
  // Reading it makes the load run again when it changes.
  url.searchParams.get('workspace');
  const role = caller.workspace === null ? undefined : roleIn(caller, caller.workspace);
  if (role === 'reporter') showNotice(ONLY_A_REPORT);
  if (caller.workspace !== null && role !== undefined) return caller.workspace;
  // A link to a filtered list is still that after signing in, and an action is no place to come back to.
  const query = url.search.startsWith('?/') ? '' : url.search;
  redirect(303, `${SIGN_IN}?next=${encodeURIComponent(url.pathname + query)}`);
}

/**
 * Leads to the team's links, unless the browser chose its workspace. Only the address names the team: any owner can
 * name a person as a member, and must not get the links that they make elsewhere.
 */
export async function landInTeam({
  locals: { app, caller },
  url,
  cookies,
}: Pick<RequestEvent, 'locals' | 'url' | 'cookies'>): Promise<void> {
  if (url.search !== '' || cookies.get(MEMBER_COOKIES.workspace) === caller.workspace) return;
  const team = await teamToLandIn(app, caller);
  if (team) redirect(303, `/-/links?workspace=${team}`);
}

export async function pageWorkspace(event: Pick<RequestEvent, 'locals' | 'url'>): Promise<WorkspaceView> {
  return orNotice(
    await readWorkspace(event.locals.app, event.locals.caller, { id: requirePageWorkspace(event) }),
  );
}

/** A given secret is not shown: the admin has it, and it makes no invitation. */
type NewKeyAnswer = { issued: IssuedKey; done?: undefined } | { done: string; issued?: undefined };

/** The form names its workspace by `workspace_id`, whatever the browser has switched to since. */
export function answerNewKey(event: RequestEvent): Promise<NewKeyAnswer | RefusedForm> {
  const { app, caller } = event.locals;
  return runForm(
    event,
    async ({
      workspace_id: id = '',
      key_name: name,
      role,
      tag,
      lifetime,
      secret,
      timed_signatures,
    }): Promise<Result<NewKeyAnswer>> => {
      const workspace = await readWorkspace(app, caller, { id });
      if (!workspace.ok) return workspace;
      const expires_at = /^\d{1,9}$/.test(lifetime ?? '')
        ? isoTime(app.clock() + Number(lifetime) * SECOND_MS)
        : lifetime || null;
      const key = await createKey(app, caller, {
        id,
        input: {
          name,
          role,
          tag: tag || null,
          expires_at,
          secret: secret?.trim() || null,
          timed_signatures: Boolean(timed_signatures),
        },
      });
      if (!key.ok) return key;
      return success(
        key.value.givenSecret
          ? { done: `The old key works here now, as “${key.value.name}”.` }
          : { issued: toIssuedKey(caller, workspace.value, key.value) },
      );
    },
    (answer) => answer,
  );
}

/** The part of a list that the address asks for, as `Pager` writes it. */
export function partOf(url: URL): { skip: number; count: number } {
  return {
    skip: Number(/^\d{1,9}$/.exec(url.searchParams.get('skip') ?? '')?.[0] ?? 0),
    count: ROWS_PER_PAGE,
  };
}
