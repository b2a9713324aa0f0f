import { BLANK_LINK_FIELDS, FORM_OPTIONS } from '$lib/domain/links/form-options';
import { can, isKnown } from '$lib/server/features/access/permissions';
import { readLink } from '$lib/server/features/links/manage';
import { answerManageForm, rightsOn } from '$lib/server/http/forms/manage-form';
import { showNotice } from '$lib/server/http/pages/show-notice';
import type { Actions, PageServerLoad } from './$types';

// A GET never has the token, which stays in the fragment, so only a session's learns anything about the link.
export const load: PageServerLoad = async ({ locals: { app, caller }, params, request }) => {
  const read = isKnown(caller) && request.method !== 'POST' ? await readLink(app, caller, params) : null;
  // A member may hold the token of a link that is not their workspace's.
  if (read && !read.ok && can(caller, 'seeEverything')) showNotice(read);
  const link = read?.ok ? read.value : undefined;
  return {
    code: params.code.normalize('NFC'),
    domains: caller.ownDomain === null ? app.config.DOMAINS.map((origin) => new URL(origin).host) : [],
    layout: { blank: BLANK_LINK_FIELDS, options: FORM_OPTIONS },
    link,
    hasLogo: app.domains.settings(caller.ownDomain)?.logo !== undefined,
    rights: link && rightsOn(app, caller, link),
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
  restore: (event) => answerManageForm(event, 'restore'),
  goBack: (event) => answerManageForm(event, 'goBack'),
  withdraw: (event) => answerManageForm(event, 'withdraw'),
  card: (event) => answerManageForm(event, 'card'),
} satisfies Actions;
