import { answerChange, readChangesPage } from '$lib/server/http/pages/changes-page';
import { requirePageWorkspace } from '$lib/server/http/pages/workspace-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  requirePageWorkspace(event);
  return { changing: await readChangesPage(event) };
};

export const actions = { run: (event) => answerChange(event) } satisfies Actions;
