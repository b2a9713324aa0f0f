import { can } from '$lib/server/features/access/permissions';
import { answerSelection } from '$lib/server/http/forms/change-form';
import { answerQuickEdit } from '$lib/server/http/forms/list-editing';
import { answerBan, answerBatch, answerSwitch, answerTag } from '$lib/server/http/forms/list-forms';
import { readListPage } from '$lib/server/http/pages/list-page';
import { answerRestore } from '$lib/server/http/pages/trash-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  // The layout asks to sign in.
  if (!can(event.locals.caller, 'seeEverything')) return { list: null };
  const list = await readListPage(event);
  return { list: { ...list, may: { ...list.may, create: false, ban: true } } };
};

export const actions = {
  open: (event) => answerQuickEdit(event, 'open'),
  save: (event) => answerQuickEdit(event, 'save'),
  enable: (event) => answerSwitch(event, true),
  disable: (event) => answerSwitch(event, false),
  batch: answerBatch,
  restore: answerRestore,
  renameTag: (event) => answerTag(event, 'rename'),
  change: answerSelection,
  removeTag: (event) => answerTag(event, 'remove'),
  ban: (event) => answerBan(event, true),
  unban: (event) => answerBan(event, false),
} satisfies Actions;
