import type { Link } from '$lib/domain/links/link';
import { MINUTE_MS } from '$lib/domain/time';
import { mayTrend, trendingScore } from '$lib/domain/statistics/trending';
import { isOutage } from '../../platform/errors';
import {
  addCandidates,
  readCandidates,
  removeCandidates,
  rescoreCandidates,
  type Candidate,
} from '../../storage/statistics/trending';
import { readHours } from '../../storage/statistics/statistics';
import { readLinks } from '../../storage/links/read-links';
import type { Services } from '../services';

/** Leaves room, within the promised ten seconds, for a click to be flushed and its link nominated. */
const MAX_AGE_MS = 5000;
const LINKS_PER_STEP = 50;
/** A link that finds no room here is nominated by its next visit. */
const MAX_WAITING = 10_000;

interface Ranked extends Candidate {
  linkId: string;
}

export interface Ranking {
  /** Highest first, and a few seconds old: check each link before showing it. */
  read(): Promise<Ranked[]>;
  /** Has a link looked at that was visited or edited. It never fails. */
  nominate(code: string): Promise<void>;
  /** Scores all candidates anew, and drops those that are out, unless that was done in the last minute. */
  heal(): Promise<void>;
  /** Waits for the nominations that are under way. */
  stop(): Promise<void>;
}

export function createRanking(services: Pick<Services, 'store' | 'clock' | 'log' | 'clicks'>): Ranking {
  const { store, clock, log, clicks } = services;
  const waiting = new Set<string>();
  let working: Promise<void> | null = null;
  let latest: { at: number; ranked: Promise<Ranked[]> } | null = null;

  async function scoreLink(link: Link | null): Promise<Ranked[]> {
    const now = clock();
    if (link === null || !mayTrend(link, now)) return [];
    const hours = await readHours(store, link.code, now);
    const score = trendingScore(hours.map((hour) => hour.uniqueVisitors));
    // The visits of a link that was just listed may still be in a click buffer, which knows it as unlisted.
    const isJustEdited = link.updatedAt !== null && now - link.updatedAt < MINUTE_MS;
    return score > 0 || isJustEdited ? [{ code: link.code, linkId: link.id, score }] : [];
  }

  /** Scores the links that can be candidates, and removes the others from the set. */
  async function sift(codes: string[]): Promise<Ranked[]> {
    const scored = (await Promise.all((await readLinks(store, codes)).map(scoreLink))).flat();
    const out = codes.filter((code) => !scored.some((each) => each.code === code));
    await removeCandidates(store, out);
    return scored;
  }

  async function rank(): Promise<Ranked[]> {
    const codes = await readCandidates(store);
    const scored: Ranked[] = [];
    while (codes.length > 0) scored.push(...(await sift(codes.splice(0, LINKS_PER_STEP))));
    await rescoreCandidates(store, scored);
    return scored.filter(({ score }) => score > 0).sort((one, other) => other.score - one.score);
  }

  function rankedWithin(maxAgeMs: number): Promise<Ranked[]> {
    if (latest !== null && Math.abs(clock() - latest.at) < maxAgeMs) return latest.ranked;
    const started = { at: clock(), ranked: rank() };
    started.ranked.catch(() => {
      if (latest === started) latest = null;
    });
    latest = started;
    return started.ranked;
  }

  async function admitWaiting(): Promise<void> {
    let codes: string[] = [];
    try {
      // First, so that a newcomer competes with today's scores and not with those of links long quiet.
      await rankedWithin(MINUTE_MS);
      while (waiting.size > 0) {
        codes = [...waiting].slice(0, LINKS_PER_STEP);
        for (const code of codes) waiting.delete(code);
        await addCandidates(store, await sift(codes));
      }
    } catch (error) {
      if (isOutage(error)) for (const code of codes) waiting.add(code);
      else log.error({ err: error }, 'Ranking links for trending failed.');
    } finally {
      working = null;
    }
  }

  function work(): Promise<void> {
    return (working ??= admitWaiting());
  }

  function nominate(code: string): Promise<void> {
    if (waiting.size < MAX_WAITING) waiting.add(code);
    return work();
  }

  clicks.onFlushed((links) => {
    for (const link of links) if (link.listed && mayTrend(link, clock())) void nominate(link.code);
  });

  return {
    read: () => rankedWithin(MAX_AGE_MS),
    nominate,
    heal: work,
    stop: async () => void (await working),
  };
}
