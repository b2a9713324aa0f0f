import { redirect } from '@sveltejs/kit';
import { can } from '$lib/server/features/access/permissions';
import { answerSelection } from '$lib/server/http/forms/change-form';
import { answerCreate, answerQuickEdit } from '$lib/server/http/forms/list-editing';
import { answerBatch, answerSwitch, answerTag } from '$lib/server/http/forms/list-forms';
import { readListPage } from '$lib/server/http/pages/list-page';
import { landInTeam, requirePageWorkspace } from '$lib/server/http/pages/workspace-page';
import { answerRestore } from '$lib/server/http/pages/trash-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  const { caller } = event.locals;
  if (can(caller, 'seeEverything') && caller.workspace === null) redirect(303, '/-/admin/links');
  requirePageWorkspace(event);
  await landInTeam(event);
  return { list: await readListPage(event) };
};

export const actions = {
  create: answerCreate,
  open: (event) => answerQuickEdit(event, 'open'),
  save: (event) => answerQuickEdit(event, 'save'),
  enable: (event) => answerSwitch(event, true),
  disable: (event) => answerSwitch(event, false),
  batch: answerBatch,
  restore: answerRestore,
  renameTag: (event) => answerTag(event, 'rename'),
  change: answerSelection,
  removeTag: (event) => answerTag(event, 'remove'),
} satisfies Actions;
