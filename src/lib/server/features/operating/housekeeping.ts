import { LIMITS } from '$lib/domain/limits';
import { MINUTE_MS } from '$lib/domain/time';
import { systemClock } from '../../platform/clock';
import { startPeriodicJob, type PeriodicJob } from '../../platform/periodic-job';
import { trimEnded, trimReserved } from '../../storage/links/lists/gone-links';
import { sweepIndex } from '../../storage/links/lists/link-index';
import { mergeDue } from '../../storage/statistics/merge';
import { writeRefusal } from '../../storage/store';
import { finishFlushes } from '../../storage/visits/journal';
import { sweepTrash } from '../changes/trash';
import { startChecks } from '../checks/runner';
import type { Services, Uses } from '../services';
import type { Trending } from '../statistics/trending';
import { fillNested } from '../../storage/links/lists/nested';

const WATCH_INTERVAL_MS = 5000;
const MERGE_INTERVAL_MS = 2000;
/** A merge mostly waits for Redis and its disk. */
const MERGES_AT_ONCE = 4;

/** A Redis that takes no writes does not count: creating, counting and the rate limits all need them. */
export async function redisAnswers({ store }: Uses<'store'>): Promise<boolean> {
  return (await writeRefusal(store)) === null;
}

/** Logs when Redis stops taking writes, and when it takes them again, since a 503 does not tell its cause. */
function watchWrites({ store, log }: Uses<'log' | 'store'>): PeriodicJob {
  let wasRefused = false;
  return startPeriodicJob(log, { name: 'Checking Redis', intervalMs: WATCH_INTERVAL_MS }, async () => {
    const refusal = await writeRefusal(store);
    if (refusal !== null && !wasRefused) log.error(`Redis takes no writes: ${refusal}`);
    if (refusal === null && wasRefused) log.info('Redis takes writes again.');
    wasRefused = refusal !== null;
  });
}

/** Merges the pending clicks that are due, starting at once. */
function startMerging({ store, clock, log }: Uses<'clock' | 'log' | 'store'>): PeriodicJob {
  const job = startPeriodicJob(
    log,
    { name: 'Merging clicks', intervalMs: MERGE_INTERVAL_MS },
    async (stopped) => {
      let isDue = await mergeDue(store, clock());
      while (isDue && !stopped.aborted) {
        const merges = Array.from({ length: MERGES_AT_ONCE }, () => mergeDue(store, clock()));
        isDue = (await Promise.all(merges)).every(Boolean);
      }
    },
  );
  void job.trigger();
  return job;
}

/** Starts the jobs that every process runs. Returns the function that stops them, which does not wait for Redis. */
export function startHousekeeping(services: Services & { trending: Trending }): () => void {
  const { store, clock, config, log, trending } = services;
  const nesting = startPeriodicJob(
    log,
    { name: 'Listing the nested codes', intervalMs: MINUTE_MS },
    (stopped) => fillNested(store, stopped),
  );
  void nesting.trigger();
  const jobs = [
    nesting,
    startPeriodicJob(log, { name: 'Finishing flushes', intervalMs: MERGE_INTERVAL_MS }, () =>
      finishFlushes(store, systemClock()),
    ),
    // Removes the index entries of links that Redis has expired.
    startPeriodicJob(log, { name: 'Sweeping the index', intervalMs: MINUTE_MS }, async () => {
      while (await sweepIndex(store, clock()));
    }),
    startPeriodicJob(log, { name: 'Freeing strangers’ codes', intervalMs: MINUTE_MS }, async () => {
      while (await trimReserved(store, LIMITS.strangersCodes));
      // With REUSE_CODES=false the ends keep the codes from being given out, so all of them stay.
      while (config.REUSE_CODES && (await trimEnded(store, LIMITS.strangersCodes)));
    }),
    startPeriodicJob(log, { name: 'Repairing the trending set', intervalMs: MINUTE_MS }, trending.rescore),
    startPeriodicJob(log, { name: 'Sweeping the trash', intervalMs: MINUTE_MS }, async (stopped) => {
      while (!stopped.aborted && (await sweepTrash(services)));
    }),
    watchWrites(services),
    ...(config.FEATURES_OFF.includes('checks') ? [] : [startChecks(services)]),
    startMerging(services),
  ];
  return () => jobs.forEach((job) => void job.stop());
}
