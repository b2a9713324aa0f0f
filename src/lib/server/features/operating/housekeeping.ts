import { MINUTE_MS } from '$lib/domain/time';
import { isOutage } from '../../platform/errors';
import { sweepIndex } from '../../storage/links/lists/link-index';
import { foldDue } from '../../storage/statistics/fold';
import { writeRefusal } from '../../storage/store';
import type { Uses } from '../services';
import type { Trending } from '../statistics/trending';

const WATCH_INTERVAL_MS = 5000;
const FOLD_INTERVAL_MS = 2000;
/** A fold mostly waits for Redis and its disk. */
const FOLDS_AT_ONCE = 4;

/** A Redis that takes no writes does not count: creating, counting and the rate limits all need them. */
export async function redisAnswers({ store }: Uses<'store'>): Promise<boolean> {
  return (await writeRefusal(store)) === null;
}

/**
 * Logs when Redis stops taking writes, and when it takes them again, since a 503 does not tell its cause.
 * Returns the function that stops it.
 */
function watchWrites({ store, log }: Uses<'log' | 'store'>): () => void {
  let wasRefused = false;
  async function look(): Promise<void> {
    const refusal = await writeRefusal(store);
    if (refusal !== null && !wasRefused) log.error(`Redis takes no writes: ${refusal}`);
    if (refusal === null && wasRefused) log.info('Redis takes writes again.');
    wasRefused = refusal !== null;
  }
  const timer = setInterval(look, WATCH_INTERVAL_MS).unref();
  return () => clearInterval(timer);
}

/**
 * Every minute, clears from the index what Redis's TTLs have removed, and heals the trending set.
 * Also watches that Redis takes writes. Returns the function that stops it.
 */
export function startHousekeeping(
  services: Uses<'clock' | 'log' | 'store'> & { trending: Trending },
): () => void {
  const { store, clock, log, trending } = services;
  async function sweep(): Promise<void> {
    try {
      while (await sweepIndex(store, clock()));
    } catch (error) {
      if (!isOutage(error)) log.error({ err: error }, 'Sweeping the index failed.');
    }
    await trending.heal();
  }
  const timer = setInterval(sweep, MINUTE_MS).unref();
  const stopWatching = watchWrites(services);
  const stopFolding = startFolding(services);
  return () => {
    clearInterval(timer);
    stopWatching();
    stopFolding();
  };
}

/** Folds the pending clicks that are due. Returns the function that stops it. */
function startFolding({ store, clock, log }: Uses<'clock' | 'log' | 'store'>): () => void {
  let isStopped = false;
  async function fold(): Promise<void> {
    try {
      let isDue = await foldDue(store, clock());
      while (isDue && !isStopped)
        isDue = (
          await Promise.all(Array.from({ length: FOLDS_AT_ONCE }, () => foldDue(store, clock())))
        ).every(Boolean);
    } catch (error) {
      if (!isOutage(error)) log.error({ err: error }, 'Folding clicks failed.');
    }
    if (!isStopped) setTimeout(fold, FOLD_INTERVAL_MS).unref();
  }
  void fold();
  return () => void (isStopped = true);
}
