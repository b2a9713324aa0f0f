import { redirect, type RequestEvent } from '@sveltejs/kit';
import type { Result } from '$lib/domain/result';
import { can, may } from '$lib/server/features/access/permissions';
import type { Caller, Services } from '$lib/server/features/services';
import { listKeys, revokeKey } from '$lib/server/features/workspaces/keys';
import { refreshed } from '$lib/server/features/workspaces/sessions';
import { deleteWorkspace, editWorkspace, setMember } from '$lib/server/features/workspaces/workspaces';
import { runForm, type RefusedForm, type TypedFields } from '$lib/server/http/forms/form-action';
import { answerNewKey, orNotice, pageWorkspace } from '$lib/server/http/pages/workspace-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals, url }) => {
  const { app, caller } = locals;
  const workspace = await pageWorkspace({ locals, url });
  const keys = may(caller, 'manage', workspace.id)
    ? orNotice(await listKeys(app, caller, { id: workspace.id }))
    : null;
  return {
    workspace,
    keys: keys?.map((key) => ({
      ...key,
      isHeld: caller.memberships.some((held) => held.key?.id === key.id),
      isExpired: key.expiresAt !== null && Date.parse(key.expiresAt) <= app.clock(),
    })),
    mayGiveSecret: can(caller, 'giveKeySecret'),
    hasProvider: app.config.OIDC_ISSUER !== undefined,
  };
};

/** Each form names its workspace by `workspace_id`, whatever the browser has switched to since. */
function change(
  event: RequestEvent,
  act: (app: Services, caller: Caller, id: string, typed: TypedFields) => Promise<Result<unknown>>,
  describe: (typed: TypedFields) => string,
): Promise<{ done: string } | RefusedForm> {
  const { locals } = event;
  return runForm(
    event,
    (typed) => act(locals.app, locals.caller, typed.workspace_id ?? '', typed),
    async (_, typed) => {
      // The caller may have taken its own role away.
      locals.caller = await refreshed(locals.app, locals.caller);
      return { done: describe(typed) };
    },
  );
}

const who = ({ kind, member = '' }: TypedFields): { group: string } | { email: string } =>
  kind === 'group' ? { group: member } : { email: member };

export const actions = {
  save: (event) =>
    change(
      event,
      (app, caller, id, { name = '', zone = '' }) =>
        editWorkspace(app, caller, { id, input: { name, zone: zone.trim() || null } }),
      () => 'The settings are saved.',
    ),
  checkWeekly: (event) =>
    change(
      event,
      (app, caller, id, { check_links }) =>
        editWorkspace(app, caller, { id, input: { check_links: Boolean(check_links) } }),
      ({ check_links }) =>
        check_links ? 'The links are checked now, and then every week.' : 'The weekly check is off.',
    ),
  createKey: answerNewKey,
  revokeKey: (event) =>
    change(
      event,
      (app, caller, id, { key_id = '' }) => revokeKey(app, caller, { id, keyId: key_id }),
      ({ revoked }) => `The key “${revoked}” is revoked.`,
    ),
  setMember: (event) =>
    change(
      event,
      (app, caller, id, typed) =>
        setMember(app, caller, { id }, who({ ...typed, member: typed.member?.trim() }), typed.role ?? ''),
      ({ member, role }) => `${member} has the role ${role}.`,
    ),
  removeMember: (event) =>
    change(
      event,
      (app, caller, id, typed) => setMember(app, caller, { id }, who(typed), null),
      ({ member }) => `${member} is no longer a member.`,
    ),
  delete: (event) =>
    runForm(
      event,
      ({ workspace_id: id = '' }) => deleteWorkspace(event.locals.app, event.locals.caller, { id }),
      () => redirect(303, '/-/sign-in'),
    ),
} satisfies Actions;
