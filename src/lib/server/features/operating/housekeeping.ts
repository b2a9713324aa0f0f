import { MINUTE_MS } from '$lib/domain/time';
import { isOutage } from '../../platform/errors';
import { sweepIndex } from '../../storage/links/lists/link-index';
import { watchWrites } from './readiness';
import type { Services } from '../services';

/**
 * Every minute, clears from the index what Redis's TTLs have removed, and heals the candidates for trending.
 * Also watches that Redis takes writes. Returns the function that stops it.
 */
export function startHousekeeping(services: Services): () => void {
  const { store, clock, log, ranking } = services;
  async function sweep(): Promise<void> {
    try {
      while (await sweepIndex(store, clock()));
    } catch (error) {
      if (!isOutage(error)) log.error({ err: error }, 'Sweeping the index failed.');
    }
    await ranking.heal();
  }
  const timer = setInterval(sweep, MINUTE_MS).unref();
  const stopWatching = watchWrites(services);
  return () => {
    clearInterval(timer);
    stopWatching();
  };
}
