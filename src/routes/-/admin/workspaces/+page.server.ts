import { can } from '$lib/server/features/access/permissions';
import { searchWorkspaces } from '$lib/server/features/workspaces/search-workspaces';
import { deleteWorkspace, editWorkspace } from '$lib/server/features/workspaces/workspaces';
import { answerForm } from '$lib/server/http/forms/form-action';
import { answerNewKey, orNotice, partOf } from '$lib/server/http/pages/workspace-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals: { app, caller }, url }) => {
  const search = url.searchParams.get('search')?.trim() ?? '';
  const part = partOf(url);
  // The layout asks to sign in.
  const found = can(caller, 'seeEverything')
    ? orNotice(await searchWorkspaces(app, caller, {}, { search, ...part }))
    : null;
  return { search, rows: found?.rows ?? [], part: { ...part, total: found?.matches ?? 0 } };
};

export const actions = {
  trust: (event) =>
    answerForm(
      event,
      ({ workspace_id: id = '', trusted }) =>
        editWorkspace(event.locals.app, event.locals.caller, { id, input: { trusted: trusted === 'true' } }),
      ({ name, trusted }) => `“${name}” is ${trusted ? 'trusted' : 'no longer trusted'}.`,
    ),
  createKey: answerNewKey,
  delete: (event) =>
    answerForm(
      event,
      ({ workspace_id: id = '' }) => deleteWorkspace(event.locals.app, event.locals.caller, { id }),
      () => 'The workspace is deleted.',
    ),
} satisfies Actions;
