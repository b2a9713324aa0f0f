import { fail } from '@sveltejs/kit';
import { BLANK_LINK_FIELDS, splitLines } from '$lib/domain/links/link-fields';
import { statusOf } from '$lib/domain/result';
import { mayCreate } from '$lib/server/features/access';
import { oncePerForm } from '$lib/server/features/once';
import { ownOrigins } from '$lib/server/features/origins';
import { orUnavailable } from '$lib/server/features/outage';
import { readForm } from '$lib/server/http/api/body';
import { noteRetry } from '$lib/server/http/forms/form-action';
import { readLinkFields } from '$lib/server/http/forms/link-form';
import { shortenFromForm } from '$lib/server/http/forms/shorten-form';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = ({ locals: { app, caller }, request, url }) => ({
  posted: request.method === 'POST',
  mayCreate: mayCreate(app, caller),
  // What was shared is still there after signing in.
  signInPath: `/-/admin?next=/${encodeURIComponent(url.search)}`,
  origins: ownOrigins(app, caller),
  defaultTtlSeconds: app.config.DEFAULT_TTL_SECONDS ?? null,
  domains: app.config.DOMAINS.map((origin) => new URL(origin).host),
});

export const actions = {
  default: async ({ request, locals, setHeaders }) => {
    // The answer holds manage tokens.
    setHeaders({ 'cache-control': 'private, no-store' });
    const form = await readForm(request);
    if (!form.ok) return fail(statusOf(form), { failure: form, fields: BLANK_LINK_FIELDS });

    const fields = readLinkFields(form.value);
    const { app, caller } = locals;
    // Without the zone, which the scripts fill in if they arrive between two taps.
    const contents = { ...fields, zone: '' };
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
