import { readLink } from '$lib/server/features/links/manage';
import { answerManageForm } from '$lib/server/http/forms/manage-form';
import { showNotice } from '$lib/server/http/forms/show-notice';
import type { Actions, PageServerLoad } from './$types';

// A GET never has the token, which stays in the fragment, so only the admin's learns anything about the link.
export const load: PageServerLoad = async ({ locals: { app, caller }, params, request }) => {
  const read = caller.admin && request.method !== 'POST' ? await readLink(app, caller, params.code) : null;
  if (read && !read.ok) showNotice(read);
  return {
    code: params.code.normalize('NFC'),
    domains: caller.ownDomain === null ? app.config.DOMAINS.map((origin) => new URL(origin).host) : [],
    link: read?.value,
  };
};

export const actions = {
  open: (event) => answerManageForm(event, 'open'),
  save: (event) => answerManageForm(event, 'save'),
  discard: (event) => answerManageForm(event, 'discard'),
  enable: (event) => answerManageForm(event, 'enable'),
  disable: (event) => answerManageForm(event, 'disable'),
  lock: (event) => answerManageForm(event, 'lock'),
  delete: (event) => answerManageForm(event, 'delete'),
} satisfies Actions;
