import type { Failure } from '$lib/domain/result';
import { allWebhooks } from '../../storage/webhooks/webhooks';
import type { Uses } from '../services';

/** Why this server cannot sign for some of the stored webhooks, if it cannot. */
export async function keyRefusal({ store, vault }: Uses<'store' | 'vault'>): Promise<Failure | null> {
  const [webhooks, cipher] = await Promise.all([allWebhooks(store), vault.open()]);
  const refusal = webhooks
    .map(({ sealed }) => (cipher.ok ? cipher.value.refusal(sealed) : cipher))
    .find(Boolean);
  const advice = 'If it is lost, delete the webhooks and add them again.';
  return refusal ? { ...refusal, message: `${refusal.message} ${advice}` } : null;
}
