import { LIMITS } from '../limits';
import type { Failure } from '../result';
import type { Analytics } from './analytics';
import type { Asked } from './periods';
import type { Statistics } from './schema';
import { sourceOf } from './source-names';
import { addTo, ranked } from './stored';

/** What the statistics page, and the command, draw. */
export interface Reading {
  asked: Asked;
  analytics: Analytics;
  /** Only for one link. */
  statistics?: Statistics;
}

/** The token is the one that the visitor's own form sent. */
export interface StatisticsAnswer {
  reading?: Reading;
  token?: string;
  failure?: Failure;
  /** Why the reading is not for the days that were asked for. */
  badRange?: Failure;
}

export function sourcesOf(referrers: Iterable<[domain: string, clicks: number]>): Analytics['sources'] {
  const sources = new Map<string, number>();
  for (const [domain, clicks] of referrers) addTo(sources, sourceOf(domain), clicks);
  return ranked(sources, LIMITS.periodListEntries).map(({ name, clicks }) => ({ source: name, clicks }));
}
