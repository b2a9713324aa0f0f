import type { Link } from '$lib/domain/links/link';
import { HOUR_MS } from '$lib/domain/time';
import { wholeCandidates } from '$lib/domain/urls/candidates';
import { refOf } from '$lib/domain/urls/ref';
import { startPeriodicJob } from '../../platform/periodic-job';
import { readStoredStatistics, readTotals } from '../../storage/statistics/statistics';
import { currentState } from '../links/find-link';
import type { Uses } from '../services';

/** With the click buffer's second, this shows a click within two. */
const POLL_INTERVAL_MS = 500;

export type WatchServices = Uses<'store' | 'cache' | 'blocks' | 'clock' | 'log'>;

/** A watched link at one time. It is replaced as a whole when anything in it changes. */
export interface Snapshot {
  /** Null once the link is deleted, or another has its code. */
  link: Link | null;
  statistics: Awaited<ReturnType<typeof readStoredStatistics>>;
  /** What has been written from it, by view, so that watchers who see the same share the work. */
  texts: Map<string, string>;
}

export interface LinkWatch {
  /** Each is called when there is a new snapshot. */
  listeners: Set<() => void>;
  latest(): Snapshot | null;
  /** Looks for a change now, without waiting for the next poll. */
  check(): Promise<void>;
  stop(): void;
}

/** Polls one link for all its watchers. While nothing changes, a poll is one small command. */
export function watchLink(services: WatchServices, { ownDomain, code, id }: Link): LinkWatch {
  const ref = refOf({ ownDomain, code });
  const { store, cache, clock, log } = services;
  const listeners = new Set<() => void>();
  let snapshot: Snapshot | null = null;
  let seen = { totals: '', link: '' };

  async function look(): Promise<void> {
    // The hour is part of it, since the time series move on without a click.
    const totals = JSON.stringify([await readTotals(store, ref), Math.floor(clock() / HOUR_MS)]);
    const kept = totals === seen.totals ? snapshot?.statistics : undefined;
    const statistics = kept ?? (await readStoredStatistics(store, ref));
    // Read after new statistics and past the cache, so that none go out that were counted after access ended.
    const found =
      (kept && cache.peek(ref, clock())) ?? (await cache.find(ownDomain, wholeCandidates(code)))?.link;
    const link = found?.id === id ? found : null;
    const linkText = JSON.stringify(link && [link, currentState(services, link, clock())]);
    if (kept && linkText === seen.link) return;
    seen = { totals, link: linkText };
    snapshot = { link, statistics, texts: new Map() };
    for (const listener of listeners) listener();
  }

  const polling = startPeriodicJob(
    log,
    { name: 'Reading live statistics', intervalMs: POLL_INTERVAL_MS },
    look,
  );
  return { listeners, latest: () => snapshot, check: polling.run, stop: () => void polling.stop() };
}
