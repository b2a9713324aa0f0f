import { may } from '$lib/server/features/access/permissions';
import { loadWebhooks, webhookActions } from '$lib/server/http/pages/webhook-page';
import { pageWorkspace } from '$lib/server/http/pages/workspace-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals, url }) => {
  const { id, name, trusted } = await pageWorkspace({ locals, url });
  const webhooks = may(locals.caller, 'manage', id) ? await loadWebhooks(locals.app, locals.caller) : null;
  return { id, name, trusted, webhooks };
};

const { add, save, toggle, test, resend, secret, remove } = webhookActions('workspace');

export const actions = { add, save, toggle, test, resend, secret, remove } satisfies Actions;
