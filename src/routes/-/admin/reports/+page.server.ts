import { banLink } from '$lib/server/features/abuse/ban';
import { blockDomain } from '$lib/server/features/abuse/blocks';
import { dismissReports, listReports } from '$lib/server/features/abuse/reports';
import { can } from '$lib/server/features/access/permissions';
import { answerForm } from '$lib/server/http/forms/form-action';
import { answerLinkForm } from '$lib/server/http/forms/link-action';
import { showNotice } from '$lib/server/http/pages/show-notice';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals: { app, caller }, url }) => {
  // The layout asks to sign in.
  if (!can(caller, 'seeEverything')) return { queue: null, cursor: '' };
  const cursor = url.searchParams.get('cursor') ?? '';
  const queue = await listReports(app, caller, { input: cursor ? { cursor } : {} });
  return queue.ok ? { queue: queue.value, cursor } : showNotice(queue);
};

export const actions = {
  ban: (event) =>
    answerLinkForm(
      event,
      (app, caller, code, { linkId }) => banLink(app, caller, { code }, linkId),
      (label) => `${label} is banned, and its reports are closed.`,
    ),
  block: (event) =>
    answerForm(
      event,
      ({ domain }) => blockDomain(event.locals.app, event.locals.caller, { input: { domain } }),
      ({ domain }) => `${domain} is blocked. The reports stay until you ban the link or dismiss them.`,
    ),
  dismiss: (event) =>
    answerLinkForm(
      event,
      (app, caller, code, { linkId }) => dismissReports(app, caller, { code }, linkId),
      (label) => `The reports of ${label} are dismissed.`,
    ),
} satisfies Actions;
