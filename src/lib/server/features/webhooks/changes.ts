// The changes to a webhook that need no caller's permission.
import type { OffReason } from '$lib/domain/webhooks/events';
import { hears, type Webhook } from '$lib/domain/webhooks/webhook';
import { moveExpiryCursor } from '../../storage/webhooks/expiries';
import { allWebhooks, putWebhook, readWebhook } from '../../storage/webhooks/webhooks';
import { readWorkspaces } from '../../storage/workspaces/workspaces';
import type { Uses } from '../services';
import { retryWhileStale } from '../retry';

type Needs = Uses<'clock' | 'log' | 'metrics' | 'store'>;

/** Stores a change, or with null a removal. False if the webhook has changed since it was read. */
export async function replaceWebhook(
  { store, metrics }: Uses<'metrics' | 'store'>,
  before: Webhook,
  after: Webhook | null,
): Promise<boolean> {
  const [outcome, dropped] = await putWebhook(store, before.id, before, after);
  metrics.webhookDrops.switched_off += dropped;
  return outcome === 'stored';
}

/** It stays on if it has been given another address since it was read. */
export function switchOff(services: Needs, { id, url }: Webhook, reason: OffReason): Promise<void> {
  return retryWhileStale(async () => {
    const before = await readWebhook(services.store, id);
    if (before === null || before.off !== null || before.url !== url) return;
    if (!(await replaceWebhook(services, before, { ...before, off: { reason, at: services.clock() } })))
      return 'stale';
    services.log.warn(`The webhook ${id} was switched off: ${reason}.`);
  });
}

/** Whether this workspace may have webhooks. The whole server, as null, always may. */
export async function isTrusted({ store }: Uses<'store'>, workspace: string | null): Promise<boolean> {
  return workspace === null || ((await readWorkspaces(store, [workspace]))[0]?.workspace.trusted ?? false);
}

/** Removes the webhooks of a workspace that is gone, and switches off those of one that is not trusted. */
export async function reviewWorkspace(services: Needs, id: string): Promise<void> {
  const [stored] = await readWorkspaces(services.store, [id]);
  if (stored?.workspace.trusted) return;
  for (const webhook of await allWebhooks(services.store)) {
    if (webhook.workspace !== id) continue;
    await (stored ? switchOff(services, webhook, 'untrusted') : replaceWebhook(services, webhook, null));
  }
}

/** While nobody heard of ends, edits left early marks behind the cursor. So the first listener has all looked at again. */
export async function prepareForEnds({ store }: Uses<'store'>, webhook: Webhook): Promise<void> {
  if (hears(webhook, 'link.ended') && !(await allWebhooks(store)).some((each) => hears(each, 'link.ended')))
    await moveExpiryCursor(store, 0);
}

/** Adds one from a backup, unless it is here. It hears of nothing that expired before now. False if there is no room. */
export async function restoreWebhook(services: Uses<'store' | 'clock'>, stored: Webhook): Promise<boolean> {
  const webhook = { ...stored, endsFrom: services.clock() };
  await prepareForEnds(services, webhook);
  const [outcome] = await putWebhook(services.store, webhook.id, null, webhook);
  return outcome === 'stored' || outcome === 'stale';
}
