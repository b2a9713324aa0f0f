import { shortUrlOf } from '$lib/server/features/links/views';
import { reportableLink, reportLink } from '$lib/server/features/abuse/reports';
import { answerForm } from '$lib/server/http/forms/form-action';
import { showNotice } from '$lib/server/http/forms/show-notice';
import type { Actions, PageServerLoad } from './$types';

export const csr = false;

export const load: PageServerLoad = async ({ params, locals: { app, caller } }) => {
  const link = await reportableLink(app, caller, params.code);
  if (!link.ok) showNotice(link);
  return { code: link.value.code, shortUrl: shortUrlOf(app, caller, link.value) };
};

export const actions = {
  default: (event) =>
    answerForm(
      event,
      ({ reason, note }) =>
        reportLink(event.locals.app, event.locals.caller, event.params.code, { reason, note }),
      () => 'The operator of this site will see your report, and can stop the link.',
    ),
} satisfies Actions;
