import { can } from '$lib/server/features/access/permissions';
import { loadWebhooks, webhookActions } from '$lib/server/http/pages/webhook-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals: { app, caller } }) => ({
  // The layout asks to sign in.
  webhooks: can(caller, 'seeEverything') ? await loadWebhooks(app, { ...caller, workspace: null }) : [],
});

const { add, save, toggle, test, resend, secret, remove } = webhookActions('server');

export const actions = { add, save, toggle, test, resend, secret, remove } satisfies Actions;
