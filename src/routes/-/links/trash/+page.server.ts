import { answerEmpty, answerPurge, answerRestore, readTrashView } from '$lib/server/http/pages/trash-page';
import { requirePageWorkspace } from '$lib/server/http/pages/workspace-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  requirePageWorkspace(event);
  return { trash: await readTrashView(event) };
};

export const actions = {
  restore: answerRestore,
  purge: answerPurge,
  empty: answerEmpty,
} satisfies Actions;
