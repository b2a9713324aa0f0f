import { can } from '$lib/server/features/access/permissions';
import { usableHosts } from '$lib/server/features/domains/serving';
import { listWorkspaces } from '$lib/server/features/workspaces/workspaces';
import { showNotice } from '$lib/server/http/pages/show-notice';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals: { app, caller } }) => {
  // The layout asks to sign in.
  if (!can(caller, 'seeEverything')) return { hosts: [], workspaces: [] };
  const workspaces = await listWorkspaces(app, caller, {});
  if (!workspaces.ok) showNotice(workspaces);
  return {
    hosts: usableHosts(app, caller),
    workspaces: workspaces.value.map(({ id, name }) => ({ id, name })),
  };
};
