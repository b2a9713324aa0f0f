import { KEY_REVOKED, NO_WORKSPACE, SIGN_IN_PROBLEMS } from '$lib/domain/workspaces/sign-in';
import { mayCreate, mayCreateWorkspace, roleIn } from '$lib/server/features/access/permissions';
import {
  answerFullSignOut,
  answerKey,
  answerLeave,
  answerNewWorkspace,
  answerSwitch,
} from '$lib/server/http/sessions/member-session';
import { returnPath } from '$lib/server/http/sessions/session';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = ({ locals: { app, caller }, url }) => {
  const next = returnPath(url.searchParams.get('next'), '');
  const query = next && `?next=${encodeURIComponent(next)}`;
  const held = new Map(caller.memberships.map(({ workspace }) => [workspace.id, workspace.name]));
  return {
    next,
    problem:
      Object.entries(SIGN_IN_PROBLEMS).find(([name]) => name === url.searchParams.get('problem'))?.[1] ??
      (caller.hasLostKey ? KEY_REVOKED : undefined),
    mainPage: `${caller.origin}/-/sign-in${query}`,
    // On the main origin, since the provider sends the browser back there.
    providerUrl: app.config.OIDC_ISSUER ? `${caller.origin}/-/sign-in/provider${query}` : null,
    person: caller.person && { name: caller.person.name, email: caller.person.email },
    workspaces: [...held]
      .map(([id, name]) => ({
        id,
        name,
        role: roleIn(caller, id),
        hasKey: caller.memberships.some(({ workspace, key }) => workspace.id === id && key !== null),
      }))
      .sort((one, other) => one.name.localeCompare(other.name, 'en')),
    current: caller.workspace ?? NO_WORKSPACE,
    mayCreateAlone: mayCreate(app, { ...caller, workspace: null }),
    mayCreateWorkspace: mayCreateWorkspace(app, caller),
  };
};

export const actions = {
  key: answerKey,
  create: answerNewWorkspace,
  switch: answerSwitch,
  leave: answerLeave,
  signOut: answerFullSignOut,
} satisfies Actions;
