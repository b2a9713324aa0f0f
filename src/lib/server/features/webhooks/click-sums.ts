// Every process adds its flushed clicks to one sum in Redis, so that a webhook gets one message for all of them.
import { LIMITS } from '$lib/domain/limits';
import { randomCode } from '../../platform/secrets/tokens';
import type { Counter } from '../../storage/visits/counter';
import { addClicks, type ClickBatch } from '../../storage/webhooks/queue';
import { domainOf } from '../links/views';
import type { Uses } from '../services';
import type { Listeners } from './listeners';

const LINKS_PER_BATCH = 500;

export interface ClickSums {
  add(counters: Counter[]): void;
  /** Writes what was added. Calls must not overlap. After an outage, the next call goes on where this one broke off. */
  write(): Promise<void>;
}

export function createClickSums(
  { store, clock, metrics }: Uses<'store' | 'clock' | 'metrics'>,
  listeners: Listeners,
): ClickSums {
  const writer = randomCode(12);
  const open = new Map<string, Map<string, number>>();
  const batches: ClickBatch[] = [];

  function sealBatches(): void {
    for (const [webhookId, byLink] of open) {
      const sums = [...byLink];
      while (sums.length > 0)
        batches.push({ id: randomCode(12), webhookId, sums: sums.splice(0, LINKS_PER_BATCH) });
    }
    open.clear();
  }

  async function sendBatches(): Promise<void> {
    for (let batch = batches[0]; batch; batch = batches[0]) {
      const dropped = await addClicks(store, writer, batch, clock());
      metrics.webhookDrops.too_many_links += dropped;
      batches.shift();
    }
  }

  async function write(): Promise<void> {
    // While old batches wait, new clicks stay open, where those of one link keep summing.
    await sendBatches();
    sealBatches();
    await sendBatches();
  }

  return {
    add(counters) {
      for (const { link, clicks } of counters) {
        for (const { id } of clicks > 0 ? listeners.about(link.workspace, 'links.clicked') : []) {
          const name = JSON.stringify({ code: link.code, domain: domainOf(link) });
          const byLink = open.get(id) ?? new Map<string, number>();
          open.set(id, byLink);
          if (byLink.size < LIMITS.webhookClickedLinks || byLink.has(name))
            byLink.set(name, (byLink.get(name) ?? 0) + clicks);
          else metrics.webhookDrops.too_many_links++;
        }
      }
    },
    write,
  };
}
