import { fail } from '@sveltejs/kit';
import { BLANK_LINK_FIELDS, splitLines } from '$lib/domain/links/link-fields';
import { statusOf } from '$lib/domain/result';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { mayCreate } from '$lib/server/features/access';
import { formPath, usableHosts } from '$lib/server/features/domains/serving';
import { oncePerForm } from '$lib/server/features/once';
import { orUnavailable } from '$lib/server/features/outage';
import { readForm } from '$lib/server/http/api/body';
import { noteRetry } from '$lib/server/http/forms/form-action';
import { readLinkFields } from '$lib/server/http/forms/link-form';
import { shortenFromForm } from '$lib/server/http/forms/shorten-form';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = ({ locals: { app, caller }, request, url }) => {
  const host = caller.arrivedOn ?? new URL(caller.origin).host;
  const usable = usableHosts(app, caller);
  const isOpenHere = usable.includes(host);
  const signInPath = `/-/admin?next=${formPath(app, caller)}${encodeURIComponent(url.search)}`;
  return {
    posted: request.method === 'POST',
    // A closed main domain still offers the open ones.
    mayCreate: mayCreate(app, caller) && (isOpenHere || (caller.arrivedOn === null && usable.length > 0)),
    // What was shared is still there after signing in.
    signInPath,
    mainForm: caller.origin + APP_HOME + url.search,
    defaultTtlSeconds: app.config.DEFAULT_TTL_SECONDS ?? null,
    domains: usable.filter((each) => each !== host),
    defaultHost: isOpenHere ? host : null,
  };
};

export const actions = {
  default: async ({ request, locals, setHeaders }) => {
    // The answer holds manage tokens.
    setHeaders({ 'cache-control': 'private, no-store' });
    const form = await readForm(request);
    if (!form.ok) return fail(statusOf(form), { failure: form, fields: BLANK_LINK_FIELDS });

    const fields = readLinkFields(form.value);
    const { app, caller } = locals;
    // Without the zone, which the scripts fill in if they arrive between two taps.
    const contents = { ...fields, zone: '', on: caller.arrivedOn };
    const made = await orUnavailable(
      oncePerForm(app, form.value.get('form_key'), contents, () => shortenFromForm(app, caller, fields)),
    );
    if (made.ok) return made.value;
    noteRetry({ setHeaders }, made);
    return fail(statusOf(made), {
      failure: made,
      fields: { ...fields, url: splitLines(fields.url).join('\n') },
    });
  },
} satisfies Actions;
