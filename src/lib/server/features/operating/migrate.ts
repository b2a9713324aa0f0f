import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '$lib/domain/links/link';
import { looksGenerated } from '$lib/domain/urls/alias';
import { errorText, isOutage } from '../../platform/errors';
import { startPeriodicJob } from '../../platform/periodic-job';
import { countLinks } from '../../storage/links/lists/link-index';
import { ALL_LINKS, startOf, stepFrom, type Place } from '../../storage/links/lists/walk-links';
import { FORMAT_VERSION, readFormat, writeFormat } from '../../storage/open-store';
import { addFormat2Keys } from '../../storage/operating/format-2';
import { mergeStranded } from '../../storage/statistics/stranded';
import { recountUndated } from '../../storage/statistics/undated';
import type { Store } from '../../storage/store';
import { withLease } from '../lease';
import type { Uses } from '../services';
import { backUpOldFormat } from '../transfer/automatic-backups';

type Needs = Uses<'config' | 'clock' | 'log' | 'store'>;

const POLL_MS = 200;
/** How long a start waits for the step to format 3, which then goes on while the server answers. */
const WAIT_MS = 3000;
const RETRY_MS = 5000;
const LINKS_AT_ONCE = 50;

/** The steps only add keys, so a backup that cannot be written is no reason to stay down. */
async function backUpFirst(services: Needs, version: number, signal: AbortSignal): Promise<void> {
  const { config, log, store } = services;
  log.info(`Bringing the data to format ${FORMAT_VERSION}…`);
  if (config.BACKUP_EVERY === null || (await countLinks(store)) === 0) return;
  try {
    const path = await backUpOldFormat(services, version, signal);
    log.info(`The links as they were before the upgrade are in ${path}`);
  } catch (error) {
    if (isOutage(error) || signal.aborted) throw error;
    log.warn(`No backup could be taken before the upgrade: ${errorText(error)}`);
  }
}

async function* clickedLinks(store: Store, signal: AbortSignal): AsyncGenerator<Link[]> {
  for (let place: Place | null = startOf('clicks'); place?.clicks;) {
    signal.throwIfAborted();
    const step = await stepFrom(store, ALL_LINKS, 'clicks', place, LINKS_AT_ONCE);
    yield step.items.map(({ link }) => link);
    place = step.next;
  }
}

/**
 * Brings the data to the present format. One process does it, and the others take over if it dies. Returns the
 * function that stops what is left of it.
 */
export async function migrate(services: Needs): Promise<() => Promise<void>> {
  const { config, log, store } = services;
  const found = await readFormat(store);
  if (found === FORMAT_VERSION) return async () => {};

  /** Gives false if another process holds the lease. */
  const step = (from: number, work: (lost: AbortSignal) => Promise<void>): Promise<boolean> =>
    withLease(services, 'backupLease', async (lost) => {
      if ((await readFormat(store)) !== from) return;
      await work(lost);
      await writeFormat(store, from + 1);
    });
  async function toFormat2(signal: AbortSignal): Promise<void> {
    await backUpFirst(services, 1, signal);
    await addFormat2Keys(store, (code) => !looksGenerated(code, config.CODE_LENGTH));
  }
  while ((await readFormat(store)) === 1) if (!(await step(1, toFormat2))) await sleep(POLL_MS);

  const job = startPeriodicJob(log, { name: 'Upgrading the data', intervalMs: RETRY_MS }, async (stopped) => {
    if ((await readFormat(store)) !== 2) return void job.stop();
    await step(2, async (lost) => {
      const signal = AbortSignal.any([stopped, lost]);
      if (found === 2) await backUpFirst(services, 2, signal);
      await mergeStranded(store, services.clock, signal);
      await recountUndated(store, () => clickedLinks(store, signal));
    }).catch((error: unknown) => {
      if (!stopped.aborted) throw error;
    });
  });
  await Promise.race([job.trigger(), sleep(WAIT_MS, null, { ref: false })]);
  return job.stop;
}
