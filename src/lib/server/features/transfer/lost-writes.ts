// Notices a Redis that has gone back to an earlier state, as after its append-only file was cut. Whenever the number of
// links changes, a counter is raised in Redis and then copied to a file. Deletes and expiries raise it like any other
// change, so only lost writes can leave Redis behind the file.
import { hash } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { formatAmount, formatCount } from '$lib/domain/limits';
import { isoTime, SECOND_MS } from '$lib/domain/time';
import { backupFolder } from '../../formats/backup-folder';
import { parseJson } from '../../formats/text/json';
import { errorText } from '../../platform/errors';
import { startPeriodicJob, type PeriodicJob } from '../../platform/periodic-job';
import { newLinkId, newToken } from '../../platform/secrets/tokens';
import type { Config } from '../../platform/settings/config';
import { countLinks } from '../../storage/links/lists/link-index';
import { addCheckpoint, noteBackupState, readCheckpoint } from '../../storage/transfer/backup-state';
import type { Uses } from '../services';

const INTERVAL_MS = 2 * SECOND_MS;

const checkpointSchema = z.object({ number: z.number(), links: z.number(), at: z.number() });
type Checkpoint = z.infer<typeof checkpointSchema>;

/** Each store has its own files, so that pointing Shrink at another Redis or prefix raises no alarm. */
function pathsOf(config: Config): { checkpoint: string; notice: string } {
  const { DATA_DIR, REDIS_PREFIX, REDIS_URL, REDIS_CLUSTER_URLS, REDIS_SENTINEL_URLS } = config;
  const store = JSON.stringify([REDIS_PREFIX, REDIS_URL, REDIS_CLUSTER_URLS, REDIS_SENTINEL_URLS]);
  const id = hash('sha256', store).slice(0, 8);
  return {
    checkpoint: resolve(DATA_DIR, `checkpoint-${id}.json`),
    notice: resolve(DATA_DIR, `lost-writes-${id}.txt`),
  };
}

async function loadCheckpoint(config: Config): Promise<Checkpoint | undefined> {
  const text = await readFile(pathsOf(config).checkpoint, 'utf8').catch(() => '');
  return checkpointSchema.safeParse(parseJson(text)).data;
}

async function replaceFile(path: string, text: string): Promise<void> {
  const draft = `${path}.${newToken()}`;
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  try {
    await writeFile(draft, `${text}\n`, { mode: 0o600, flush: true });
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** The warning for a Redis that is behind the `known` checkpoint, or null. */
function lossWarning(config: Config, known: Checkpoint, number: number, links: number): string | null {
  // A torn or unreplicated last write may be the checkpoint itself, and then no link is missing.
  if (number >= known.number || (number === known.number - 1 && links >= known.links)) return null;
  return (
    `Redis has lost writes: it held ${formatAmount(known.links, 'link')} at ${isoTime(known.at)}, and came back in an earlier state with ${formatCount(links)}. ` +
    `Shrink removes none of the backups made before that. Import the newest of them, from ${backupFolder(config)} or your own copies, and repeat the changes made since. ` +
    `Then delete ${pathsOf(config).notice} to clear this warning.`
  );
}

/** It writes nothing, and so also serves `shrink doctor` before the server has started and noticed. */
export async function lostWritesFindings({ config, store }: Uses<'config' | 'store'>): Promise<string[]> {
  const known = await loadCheckpoint(config);
  const warning =
    (known && lossWarning(config, known, await readCheckpoint(store), await countLinks(store))) ??
    (await readFile(pathsOf(config).notice, 'utf8').catch(() => ''));
  return warning ? [warning.trim()] : [];
}

/** Looks now, every few seconds, and when it is stopped. */
export async function watchForLostWrites({
  config,
  clock,
  log,
  store,
}: Uses<'config' | 'clock' | 'log' | 'store'>): Promise<Pick<PeriodicJob, 'run' | 'stop'>> {
  const paths = pathsOf(config);
  let known = (await loadCheckpoint(config)) ?? { number: 0, links: 0, at: clock() };
  let hasWarned = false;

  const save = (path: string, text: string): Promise<void> =>
    replaceFile(path, text).catch((error: unknown) => {
      if (!hasWarned)
        log.warn(`Writes that Redis loses while Shrink is stopped may go unnoticed: ${errorText(error)}`);
      hasWarned = true;
    });

  async function look(): Promise<void> {
    const [number, links] = await Promise.all([readCheckpoint(store), countLinks(store)]);
    if (number >= known.number && links === known.links) return;
    const warning = lossWarning(config, known, number, links);
    if (warning) {
      log.error(warning);
      // Backups are removed within a series only.
      await noteBackupState(store, { series: newLinkId() });
      await save(paths.notice, warning);
    }
    const added = await addCheckpoint(store);
    // Redis went back since it was read, which the next look reports.
    if (added <= number) return;
    known = { number: added, links, at: clock() };
    await save(paths.checkpoint, JSON.stringify(known));
  }

  const job = startPeriodicJob(log, { name: 'Looking for lost writes', intervalMs: INTERVAL_MS }, look);
  await job.trigger();
  return { run: job.run, stop: () => job.stop().then(job.trigger) };
}
