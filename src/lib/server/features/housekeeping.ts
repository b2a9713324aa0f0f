import { MINUTE_MS } from '$lib/domain/time';
import { isOutage } from '../platform/errors';
import { sweepIndex } from '../storage/link-index';
import type { Services } from './services';

/**
 * Every minute, clears from the index what Redis's TTLs have removed, and heals the candidates for trending.
 * Returns the function that stops it.
 */
export function startHousekeeping({ store, clock, log, ranking }: Services): () => void {
  async function sweep(): Promise<void> {
    try {
      while (await sweepIndex(store, clock()));
    } catch (error) {
      if (!isOutage(error)) log.error({ err: error }, 'Sweeping the index failed.');
    }
    await ranking.heal();
  }
  const timer = setInterval(sweep, MINUTE_MS).unref();
  return () => clearInterval(timer);
}
