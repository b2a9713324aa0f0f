import { can } from '$lib/server/features/access/permissions';
import { answerChange, readChangesPage } from '$lib/server/http/pages/changes-page';
import type { Actions, PageServerLoad } from './$types';

// The layout asks to sign in.
export const load: PageServerLoad = async (event) => ({
  changing: can(event.locals.caller, 'seeEverything') ? await readChangesPage(event) : null,
});

export const actions = { run: (event) => answerChange(event) } satisfies Actions;
