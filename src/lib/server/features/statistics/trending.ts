import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { success } from '$lib/domain/result';
import { mayTrend, trendingScore } from '$lib/domain/statistics/trending';
import { MINUTE_MS } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import { statistics } from '../../operations/statistics';
import { isOutage } from '../../platform/errors';
import { readLinks } from '../../storage/links/read-links';
import { readHours } from '../../storage/statistics/statistics';
import {
  addTrending,
  readTrendingSet,
  removeTrending,
  rescoreTrending,
  type TrendingEntry,
} from '../../storage/statistics/trending';
import { domainOf, shortUrlOf } from '../links/views';
import { operation } from '../operation';
import type { Services, Uses } from '../services';

/** Leaves room, within the promised ten seconds, for a click to be flushed and its link scored. */
const MAX_AGE_MS = 5000;
const LINKS_PER_STEP = 50;
/** A link that finds no room here is queued again by its next visit. */
const MAX_WAITING = 10_000;

interface Scored extends TrendingEntry {
  linkId: string;
}

export interface Trending {
  /** Highest first, and a few seconds old: check each link before showing it. */
  read(): Promise<Scored[]>;
  /** Queues a link that was visited or edited, to be scored. It never fails. */
  queueForTrending(ref: string): Promise<void>;
  /** Scores the whole set anew, and drops those that are out, unless that was done in the last minute. */
  rescore(): Promise<void>;
  /** Waits for the scoring that is under way. */
  stop(): Promise<void>;
}

const idle = (): Promise<void> => Promise.resolve();
const NO_TRENDING: Trending = {
  read: () => Promise.resolve([]),
  queueForTrending: idle,
  rescore: idle,
  stop: idle,
};

export function createTrending(services: Uses<'config' | 'store' | 'clock' | 'log' | 'clicks'>): Trending {
  const { config, store, clock, log, clicks } = services;
  // No link can trend while all statistics are private.
  if (config.PRIVATE_STATS || config.FEATURES_OFF.includes('trending')) return NO_TRENDING;
  const waiting = new Set<string>();
  let working: Promise<void> | null = null;
  let latest: { at: number; scored: Promise<Scored[]> } | null = null;

  async function scoreLink(link: Link | null): Promise<Scored[]> {
    const now = clock();
    if (link === null || !mayTrend(link, now)) return [];
    const hours = await readHours(store, refOf(link), now);
    const score = trendingScore(hours.map((hour) => hour.uniqueVisitors));
    // The visits of a link that was just listed may still be in a click buffer, which knows it as unlisted.
    const isJustEdited = link.updatedAt !== null && now - link.updatedAt < MINUTE_MS;
    return score > 0 || isJustEdited ? [{ ref: refOf(link), linkId: link.id, score }] : [];
  }

  /** Scores the links that may trend, and removes the others from the set. */
  async function scoreOrRemove(refs: string[]): Promise<Scored[]> {
    const scored = (await Promise.all((await readLinks(store, refs)).map(scoreLink))).flat();
    const out = refs.filter((ref) => !scored.some((each) => each.ref === ref));
    await removeTrending(store, out);
    return scored;
  }

  async function scoreAll(): Promise<Scored[]> {
    const refs = await readTrendingSet(store);
    const scored: Scored[] = [];
    while (refs.length > 0) scored.push(...(await scoreOrRemove(refs.splice(0, LINKS_PER_STEP))));
    await rescoreTrending(store, scored);
    return scored.filter(({ score }) => score > 0).sort((one, other) => other.score - one.score);
  }

  function scoredWithin(maxAgeMs: number): Promise<Scored[]> {
    if (latest !== null && Math.abs(clock() - latest.at) < maxAgeMs) return latest.scored;
    const started = { at: clock(), scored: scoreAll() };
    started.scored.catch(() => {
      if (latest === started) latest = null;
    });
    latest = started;
    return started.scored;
  }

  async function admitWaiting(): Promise<void> {
    let refs: string[] = [];
    try {
      // First, so that a newcomer competes with today's scores and not with those of links long quiet.
      await scoredWithin(MINUTE_MS);
      while (waiting.size > 0) {
        refs = [...waiting].slice(0, LINKS_PER_STEP);
        for (const ref of refs) waiting.delete(ref);
        await addTrending(store, await scoreOrRemove(refs));
      }
    } catch (error) {
      if (isOutage(error)) for (const ref of refs) waiting.add(ref);
      else log.error({ err: error }, 'Scoring the trending links failed.');
    } finally {
      working = null;
    }
  }

  function work(): Promise<void> {
    return (working ??= admitWaiting());
  }

  function queueForTrending(ref: string): Promise<void> {
    if (waiting.size < MAX_WAITING) waiting.add(ref);
    return work();
  }

  clicks.onFlushed((links) => {
    for (const link of links) if (link.listed && mayTrend(link, clock())) void queueForTrending(refOf(link));
  });

  return {
    read: () => scoredWithin(MAX_AGE_MS),
    queueForTrending,
    rescore: work,
    stop: async () => void (await working),
  };
}

/** Only the scores are cached. Each link is read now, so one that was just hidden does not show. */
export const readTrending = operation(
  statistics.routes.readTrending,
  async (services: Services & { trending: Trending }, caller) => {
    // Twice as many as are shown, to fill the places of those that have dropped out.
    const scored = (await services.trending.read()).slice(0, 2 * LIMITS.trendingLinks);
    const refs = scored.map(({ ref }) => ref);
    const links = await readLinks(services.store, refs);
    const shown = scored.flatMap(({ linkId, score }, index) => {
      const link = links[index];
      if (link?.id !== linkId || !mayTrend(link, services.clock()) || services.blocks.stops(link)) return [];
      const shortUrl = shortUrlOf(services, caller, link);
      return {
        code: link.code,
        domain: domainOf(link),
        shortUrl,
        title: link.title,
        originalUrl: link.url,
        score: Number(score.toFixed(2)),
      };
    });
    return success(shown.slice(0, LIMITS.trendingLinks));
  },
);
