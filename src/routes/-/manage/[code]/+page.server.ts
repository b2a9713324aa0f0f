import { answerManageForm } from '$lib/server/http/manage-form';
import type { Actions, PageServerLoad } from './$types';

// A GET never has the token, which stays in the fragment, so it learns nothing about the link.
export const load: PageServerLoad = ({ locals, params }) => ({
  code: params.code.normalize('NFC'),
  domains: locals.app.config.DOMAINS.map((origin) => new URL(origin).host),
});

export const actions = {
  open: (event) => answerManageForm(event, 'open'),
  save: (event) => answerManageForm(event, 'save'),
  enable: (event) => answerManageForm(event, 'enable'),
  disable: (event) => answerManageForm(event, 'disable'),
  lock: (event) => answerManageForm(event, 'lock'),
  delete: (event) => answerManageForm(event, 'delete'),
} satisfies Actions;
