import { setTimeout as sleep } from 'node:timers/promises';
import { looksGenerated } from '$lib/domain/urls/alias';
import { errorText, isOutage } from '../../platform/errors';
import { countLinks } from '../../storage/links/lists/link-index';
import { FORMAT_VERSION, isOutdated, markUpToDate } from '../../storage/open-store';
import { addFormat2Keys } from '../../storage/operating/format-2';
import type { Uses } from '../services';
import { backUpFormat1, withBackupLease } from '../transfer/automatic-backups';

type Needs = Uses<'config' | 'clock' | 'log' | 'store'>;

const POLL_MS = 200;

/** The step only adds keys, so a backup that cannot be written is no reason to stay down. */
async function backUpFirst(services: Needs, signal: AbortSignal): Promise<void> {
  const { config, log, store } = services;
  if (config.BACKUP_EVERY === null || (await countLinks(store)) === 0) return;
  try {
    log.info(`The links as they were before the upgrade are in ${await backUpFormat1(services, signal)}`);
  } catch (error) {
    if (isOutage(error)) throw error;
    log.warn(`No backup could be taken before the upgrade: ${errorText(error)}`);
  }
}

/** Brings the data to the present format. One process does it, and the others wait, or take over if it dies. */
export async function migrate(services: Needs): Promise<void> {
  const { config, log, store } = services;
  async function run(signal: AbortSignal): Promise<void> {
    if (!(await isOutdated(store))) return;
    log.info(`Bringing the data to format ${FORMAT_VERSION}…`);
    await backUpFirst(services, signal);
    await addFormat2Keys(store, (code) => !looksGenerated(code, config.CODE_LENGTH));
    await markUpToDate(store);
  }
  while (await isOutdated(store)) if (!(await withBackupLease(services, run))) await sleep(POLL_MS);
}
