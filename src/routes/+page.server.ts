import { fail } from '@sveltejs/kit';
import { BLANK_LINK_FIELDS } from '$lib/domain/links/form-options';
import { splitLines } from '$lib/domain/links/pasted-lines';
import { statusOf } from '$lib/domain/result';
import { usableHosts } from '$lib/server/features/domains/serving';
import { oncePerForm } from '$lib/server/features/access/once';
import { orUnavailable } from '$lib/server/features/outage';
import { readForm } from '$lib/server/http/api/body';
import { noteRetry } from '$lib/server/http/forms/form-action';
import { closedForm, inPageWords, inWorkspaceOfForm } from '$lib/server/http/forms/home-form';
import { readLinkFields } from '$lib/server/http/forms/link-form';
import { currentWorkspace } from '$lib/server/http/pages/navigation';
import { shortenFromForm, withCsv } from '$lib/server/http/forms/shorten-form';
import { catalogueFor, inVisitorsLanguage } from '$lib/server/http/languages/catalogue';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals, request, url }) => {
  const { app, caller } = locals;
  const host = caller.arrivedOn ?? new URL(caller.origin).host;
  const usable = usableHosts(app, caller);
  return {
    blankFields: BLANK_LINK_FIELDS,
    posted: request.method === 'POST',
    closed: closedForm(locals, url.search, (await catalogueFor(locals)).t),
    workspace: currentWorkspace(caller),
    defaultTtlSeconds: app.config.DEFAULT_TTL_SECONDS ?? null,
    domains: usable.filter((each) => each !== host),
    defaultHost: usable.includes(host) ? host : null,
  };
};

export const actions = {
  default: async ({ request, locals, setHeaders }) => {
    // The answer holds manage tokens.
    setHeaders({ 'cache-control': 'private, no-store' });
    const form = await readForm(request);
    if (!form.ok) {
      return fail(statusOf(form), {
        failure: await inVisitorsLanguage(locals, form),
        fields: BLANK_LINK_FIELDS,
      });
    }

    const fields = readLinkFields(form.value);
    const { app } = locals;
    // The page that answers is in the form's workspace too.
    const caller = (locals.caller = inWorkspaceOfForm(locals.caller, form.value));
    // Without the zone, which the scripts fill in if they arrive between two taps.
    const contents = { ...fields, zone: '', on: caller.arrivedOn, in: caller.workspace };
    const made = await orUnavailable(
      oncePerForm(app, caller, form.value.get('form_key'), contents, () =>
        shortenFromForm(app, caller, fields),
      ),
    );
    if (made.ok) {
      const { retell } = await catalogueFor(locals);
      for (const item of made.value.items ?? []) if (!item.success) item.error = retell(item.error);
      return withCsv(made.value);
    }
    noteRetry({ setHeaders }, made);
    return fail(statusOf(made), {
      failure: await inVisitorsLanguage(locals, inPageWords(app, caller, made)),
      fields: { ...fields, url: splitLines(fields.url).join('\n') },
    });
  },
} satisfies Actions;
