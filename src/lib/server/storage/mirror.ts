// A small hash of which every process keeps a copy, so that a redirect never waits for it.
import { MINUTE_MS } from '$lib/domain/time';
import type { Log } from '../platform/log';
import { startPeriodicJob } from '../platform/periodic-job';
import putEntrySource from './put-entry.lua?raw';
import { script } from './redis/redis';
import removeEntrySource from './remove-entry.lua?raw';
import type { Store } from './store';

export const PUT_ENTRY = script(putEntrySource);
export const REMOVE_ENTRY = script(removeEntrySource);

const RETRY_MS = 250;

export interface Mirror {
  /** Resolves once the copy has every change that was made before the call. */
  reload(): Promise<void>;
  stop(): void;
}

/** Calls `load` now, and after each message on the channel. While Redis is away, the last copy holds. */
export async function startMirror(
  store: Store,
  log: Log,
  channel: string,
  load: () => Promise<void>,
): Promise<Mirror> {
  // The reload every minute catches a change that was never announced.
  const job = startPeriodicJob(
    log,
    { name: `Following ${channel}`, intervalMs: MINUTE_MS, retryMs: RETRY_MS },
    load,
  );
  const stop = (): void => void job.stop();
  try {
    await store.redis.subscribe(channel, { onMessage: job.trigger, onGap: job.trigger });
    await job.run();
  } catch (error) {
    stop();
    throw error;
  }
  return { reload: job.run, stop };
}
