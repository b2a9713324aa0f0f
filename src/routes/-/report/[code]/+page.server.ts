import { shortUrlOf } from '$lib/server/features/links/views';
import { reportableLink, reportLink } from '$lib/server/features/abuse/reports';
import { runForm } from '$lib/server/http/forms/form-action';
import { showNotice } from '$lib/server/http/pages/show-notice';
import { inVisitorsLanguage } from '$lib/server/http/languages/catalogue';
import type { Actions, PageServerLoad } from './$types';

export const csr = false;

export const load: PageServerLoad = async ({ params, locals }) => {
  const { app, caller } = locals;
  const link = await reportableLink(app, caller, params.code);
  if (!link.ok) showNotice(await inVisitorsLanguage(locals, link));
  return { code: link.value.code, shortUrl: shortUrlOf(app, caller, link.value) };
};

export const actions = {
  async default(event) {
    const { locals, params } = event;
    const answer = await runForm(
      event,
      ({ reason, note }) =>
        reportLink(locals.app, locals.caller, { code: params.code, input: { reason, note } }),
      () => ({ done: true }),
    );
    if ('data' in answer) answer.data.failure = await inVisitorsLanguage(locals, answer.data.failure);
    return answer;
  },
} satisfies Actions;
