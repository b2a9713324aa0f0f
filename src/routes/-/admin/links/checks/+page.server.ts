import { can } from '$lib/server/features/access/permissions';
import { answerCheck, readChecksPage } from '$lib/server/http/pages/checks-page';
import type { Actions, PageServerLoad } from './$types';

// The layout asks to sign in.
export const load: PageServerLoad = async (event) => ({
  checking: can(event.locals.caller, 'seeEverything') ? await readChecksPage(event) : null,
});

export const actions = { start: answerCheck } satisfies Actions;
