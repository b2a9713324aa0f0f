import { can } from '$lib/server/features/access/permissions';
import { usableHosts } from '$lib/server/features/domains/serving';
import { listWorkspaces } from '$lib/server/features/workspaces/workspaces';
import { answerDismiss, missingCodes } from '$lib/server/http/pages/missing-codes';
import { showNotice } from '$lib/server/http/pages/show-notice';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  const { app, caller } = event.locals;
  // The layout asks to sign in.
  if (!can(caller, 'seeEverything')) return { hosts: [], workspaces: [] };
  const workspaces = await listWorkspaces(app, caller, {});
  if (!workspaces.ok) showNotice(workspaces);
  return {
    missing: await missingCodes(event),
    hosts: usableHosts(app, caller),
    workspaces: workspaces.value.map(({ id, name }) => ({ id, name })),
  };
};

export const actions = { dismiss: answerDismiss } satisfies Actions;
