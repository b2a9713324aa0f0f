// The log of attempts, and those that are made by hand. These wait for the answer, and work while a webhook is off.
import { failure, success, type Result } from '$lib/domain/result';
import type { DeliveryView } from '$lib/domain/webhooks/schema';
import type { Message, Webhook } from '$lib/domain/webhooks/webhook';
import { webhooks } from '../../operations/webhooks';
import { noteAttempt, readAttempts } from '../../storage/webhooks/queue';
import { operation } from '../operation';
import type { Caller, Services } from '../services';
import { attempt, messageOf, newMessageId } from './attempt';
import { findWebhook, requireTrust } from './webhooks';
import { can } from '../access/permissions';
import { readHistory } from '../../storage/links/read-links';
import type { OwnerView } from '$lib/domain/links/responses';
import { allDestinations } from '$lib/domain/rules/types';
import { refOf } from '$lib/domain/urls/ref';

const NO_SUCH_DELIVERY = failure('not_found', 'This delivery is not in the log any more.', 'deliveryId');
const NOT_KEPT = failure('not_found', 'This message was too large to keep.', 'deliveryId');

/** Newest first. */
export const listDeliveries = operation(webhooks.routes.listDeliveries, async (services, caller, { id }) => {
  const webhook = await findWebhook(services, caller, id);
  if (!webhook.ok) return webhook;
  return success((await readAttempts(services.store, id)).map(({ delivery }) => delivery));
});

async function sendByHand(
  services: Services,
  webhook: Webhook,
  message: Message,
): Promise<Result<DeliveryView>> {
  const refusal = await requireTrust(services, webhook.workspace);
  if (refusal) return refusal;
  const logged = await attempt(services, webhook, message);
  await noteAttempt(services.store, webhook.id, null, logged, services.clock());
  return success(logged.delivery);
}

export const testWebhook = operation(webhooks.routes.testWebhook, async (services, caller, { id }) => {
  const webhook = await findWebhook(services, caller, id);
  if (!webhook.ok) return webhook;
  const ping = messageOf(newMessageId(), 'ping', services.clock(), { webhook: id });
  return sendByHand(services, webhook.value, ping);
});

const WITHDRAWN = failure(
  'forbidden',
  'This message names a destination that has been withdrawn, so only the admin can send it again.',
);

/** Whether a message about a link holds a destination that the link's history now hides from the caller. */
async function namesWithdrawn(services: Services, caller: Caller, body: string): Promise<boolean> {
  const { code, domain } = (JSON.parse(body) as { data: Partial<OwnerView> }).data;
  if (code === undefined || can(caller, 'seeEverything')) return false;
  const ref = refOf({ ownDomain: domain && services.domains.own().has(domain) ? domain : null, code });
  return (await readHistory(services.store, ref)).some(
    (entry) => entry.withdrawn && allDestinations(entry).some((url) => body.includes(JSON.stringify(url))),
  );
}

export const resendDelivery = operation(
  webhooks.routes.resendDelivery,
  async (services, caller, { id, deliveryId }) => {
    const webhook = await findWebhook(services, caller, id);
    if (!webhook.ok) return webhook;
    const logged = (await readAttempts(services.store, id)).find(
      ({ delivery }) => delivery.id === deliveryId,
    );
    if (logged === undefined) return NO_SUCH_DELIVERY;
    if (logged.body === null) return NOT_KEPT;
    if (await namesWithdrawn(services, caller, logged.body)) return WITHDRAWN;
    const { messageId, event } = logged.delivery;
    return sendByHand(services, webhook.value, { id: messageId, type: event, body: logged.body });
  },
);
