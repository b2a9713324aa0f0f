import { answerCheck, readChecksPage } from '$lib/server/http/pages/checks-page';
import { requirePageWorkspace } from '$lib/server/http/pages/workspace-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  requirePageWorkspace(event);
  return { checking: await readChecksPage(event) };
};

export const actions = { start: answerCheck } satisfies Actions;
