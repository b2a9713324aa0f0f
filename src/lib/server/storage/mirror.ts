// A small hash of which every process keeps a copy, so that a redirect never waits for it.
import { MINUTE_MS } from '$lib/domain/time';
import { isOutage } from '../platform/errors';
import type { Log } from '../platform/log';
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
  let latest: Promise<unknown> = Promise.resolve();
  let waiting: Promise<void> | null = null;
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;

  function reloadIn(delayMs: number): void {
    clearTimeout(timer);
    if (!isStopped) timer = setTimeout(reloadQuietly, delayMs).unref();
  }

  async function read(): Promise<void> {
    waiting = null;
    // A safety net under pub/sub, for a change that was never announced.
    reloadIn(MINUTE_MS);
    try {
      await load();
    } catch (error) {
      if (isOutage(error)) reloadIn(RETRY_MS);
      throw error;
    }
  }

  /** One read at a time, so that an old answer never follows a new one. A burst of changes shares the next. */
  function reload(): Promise<void> {
    if (waiting === null) latest = waiting = latest.then(read, read);
    return waiting;
  }

  function reloadQuietly(): void {
    reload().catch((error: unknown) => {
      if (!isOutage(error)) log.error({ err: error }, `Following ${channel} failed.`);
    });
  }

  function stop(): void {
    isStopped = true;
    clearTimeout(timer);
  }

  try {
    await store.redis.subscribe(channel, { onMessage: reloadQuietly, onGap: reloadQuietly });
    await reload();
  } catch (error) {
    stop();
    throw error;
  }
  return { reload, stop };
}
