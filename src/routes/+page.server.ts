import { fail } from '@sveltejs/kit';
import { BLANK_LINK_FIELDS } from '$lib/domain/link-fields';
import { statusOf } from '$lib/domain/result';
import { shorten } from '$lib/server/features/shorten';
import { readForm } from '$lib/server/http/body';
import { readLinkFields, toShortenRequest } from '$lib/server/http/link-form';
import { orUnavailable } from '$lib/server/http/outage';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = ({ locals }) => ({
  defaultTtlSeconds: locals.app.config.DEFAULT_TTL_SECONDS ?? null,
});

export const actions = {
  default: async ({ request, locals, setHeaders }) => {
    // The answer holds a manage token.
    setHeaders({ 'cache-control': 'private, no-store' });
    const form = await readForm(request);
    if (!form.ok) return fail(statusOf(form), { failure: form, fields: BLANK_LINK_FIELDS });

    const fields = readLinkFields(form.value);
    const input = toShortenRequest(fields);
    const link = input.ok ? await orUnavailable(shorten(locals.app, locals.caller, input.value)) : input;
    return link.ok ? { link: link.value } : fail(statusOf(link), { failure: link, fields });
  },
} satisfies Actions;
