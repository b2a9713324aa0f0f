import type { Link } from '$lib/domain/links/link';
import { HOUR_MS } from '$lib/domain/time';
import { wholeCandidates } from '$lib/domain/urls/candidates';
import { refOf } from '$lib/domain/urls/ref';
import { isOutage } from '../../platform/errors';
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
  /** Looks for a change now, or joins the look that is under way. */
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
  let checking: Promise<void> | null = null;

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

  function check(): Promise<void> {
    return (checking ??= look().finally(() => (checking = null)));
  }

  function poll(): void {
    if (checking !== null) return;
    check().catch((error: unknown) => {
      if (!isOutage(error)) log.error({ err: error }, 'Reading live statistics failed.');
    });
  }

  const timer = setInterval(poll, POLL_INTERVAL_MS).unref();
  return { listeners, latest: () => snapshot, check, stop: () => clearInterval(timer) };
}
