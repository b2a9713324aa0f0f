import { findBlock } from '$lib/domain/urls/blocked-hosts';
import type { Link } from '$lib/domain/links/link';
import { allDestinations } from '$lib/domain/rules/types';
import { MINUTE_MS } from '$lib/domain/time';
import { isOutage } from '../../platform/errors';
import type { Log } from '../../platform/log';
import { blockedDomains } from './blocks';
import type { Store } from '../store';

const RETRY_MS = 250;

/** This process's copy of the blocked domains. While Redis is away, the last known ones hold. */
export interface BlockList {
  domains(): ReadonlySet<string>;
  /** Whether any of the link's destinations is blocked. A cached link is judged once, not at every visit. */
  stops(link: Link): boolean;
  /** Resolves once the copy has every change that was made before the call. */
  reload(): Promise<void>;
  stop(): void;
}

export async function createBlockList(store: Store, log: Log): Promise<BlockList> {
  let domains = new Set<string>();
  let verdicts = new WeakMap<Link, boolean>();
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
      domains = new Set(await blockedDomains(store));
      verdicts = new WeakMap();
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
      if (!isOutage(error)) log.error({ err: error }, 'Reading the blocked domains failed.');
    });
  }

  function stops(link: Link): boolean {
    if (domains.size === 0) return false;
    let verdict = verdicts.get(link);
    if (verdict === undefined) {
      verdict = allDestinations(link).some((url) => findBlock(domains, new URL(url).hostname) !== null);
      verdicts.set(link, verdict);
    }
    return verdict;
  }

  function stop(): void {
    isStopped = true;
    clearTimeout(timer);
  }

  try {
    await store.redis.subscribe(store.keys.blockChanges, { onMessage: reloadQuietly, onGap: reloadQuietly });
    await reload();
  } catch (error) {
    stop();
    throw error;
  }
  return { domains: () => domains, stops, reload, stop };
}
