import { LIMITS } from '$lib/domain/limits';
import type { Webhook } from '$lib/domain/webhooks/webhook';
import { pairs, script } from '../redis/redis';
import type { Store } from '../store';
import putWebhookSource from './put-webhook.lua?raw';

const PUT_WEBHOOK = script(putWebhookSource);

/** Oldest first. */
export async function allWebhooks({ redis, keys }: Store): Promise<Webhook[]> {
  return pairs(await redis.command<string[]>('HGETALL', keys.webhooks))
    .map(([, record]) => JSON.parse(record) as Webhook)
    .sort((one, other) => one.createdAt - other.createdAt || (one.id < other.id ? -1 : 1));
}

export async function readWebhook({ redis, keys }: Store, id: string): Promise<Webhook | null> {
  return JSON.parse((await redis.command<string | null>('HGET', keys.webhooks, id)) ?? 'null');
}

/** Stores a webhook, or with null removes it, unless it is no longer `before`. Also tells how many messages that dropped. */
export function putWebhook(
  { redis, keys }: Store,
  id: string,
  before: Webhook | null,
  webhook: Webhook | null,
): Promise<[outcome: 'stored' | 'stale' | 'server_full' | 'owner_full', dropped: number]> {
  const { queue, retries, state, clicks, log } = keys.webhook(id);
  return redis.run(
    PUT_WEBHOOK,
    [keys.webhooks, keys.webhooksDue, queue, retries, state, clicks, log],
    [
      id,
      ...[before, webhook].map((each) => (each ? JSON.stringify(each) : '')),
      String(LIMITS.webhooks),
      String(LIMITS.webhooksPerOwner),
      keys.webhookChanges,
    ],
  );
}
