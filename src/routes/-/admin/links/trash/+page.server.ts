import { can } from '$lib/server/features/access/permissions';
import { answerEmpty, answerPurge, answerRestore, readTrashView } from '$lib/server/http/pages/trash-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  // The layout asks to sign in.
  if (!can(event.locals.caller, 'seeEverything')) return { trash: null };
  return { trash: await readTrashView(event) };
};

export const actions = {
  restore: answerRestore,
  purge: answerPurge,
  empty: answerEmpty,
} satisfies Actions;
