import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatAmount } from '$lib/domain/limits';
import { spanWords } from '$lib/domain/span-words';
import { isoDate, MINUTE_MS, SECOND_MS } from '$lib/domain/time';
import {
  backupFolder,
  backupPath,
  listBackups,
  writeBackupFile,
  type BackupFile,
} from '../../formats/backup-folder';
import { errorText, isOutage } from '../../platform/errors';
import { startPeriodicJob } from '../../platform/periodic-job';
import { newLinkId } from '../../platform/secrets/tokens';
import { countLinks } from '../../storage/links/lists/link-index';
import { noteBackupState, readBackupState } from '../../storage/transfer/backup-state';
import { withLease } from '../lease';
import type { Uses } from '../services';
import { backupText } from './backup';
import { redisBytesHere } from './redis-size';

type Needs = Uses<'config' | 'clock' | 'log' | 'store'>;
/** Starts a new series if Redis has lost writes. No backup is removed before it has run. */
type CheckStore = () => Promise<void>;

const RETRY_MS = 10 * MINUTE_MS;

async function removeAll(files: BackupFile[]): Promise<void> {
  for (const { path } of files) await rm(path, { force: true });
}

/** Writes a backup, and only then removes this store's oldest. It needs the lease. */
async function takeBackup(services: Needs, signal: AbortSignal, checkStore: CheckStore): Promise<void> {
  const { config, clock, log, store } = services;
  const folder = backupFolder(config);
  const stored = await readBackupState(store);
  const state = stored ?? { series: newLinkId() };
  if (!stored) await noteBackupState(store, state);
  const isSameSeries = async (): Promise<boolean> => (await readBackupState(store))?.series === state.series;
  const ownFiles = async (): Promise<BackupFile[]> =>
    (await listBackups(folder)).filter(({ series }) => series === state.series);

  const at = clock();
  const path = backupPath(folder, state.series, at);
  try {
    await removeAll((await ownFiles()).filter(({ isDraft }) => isDraft));
    await writeBackupFile(path, backupText(services), await redisBytesHere(services), signal);
    // Redis was emptied, or lost writes, while it was read.
    await checkStore();
    if (!(await isSameSeries())) return await rm(path);
    await noteBackupState(store, { series: state.series, last: { at, path } });
    await removeAll((await ownFiles()).filter((file) => file.path !== path).slice(config.BACKUP_KEEP - 1));
  } catch (error) {
    if (signal.aborted || isOutage(error)) return;
    log.error(`The automatic backup failed: ${errorText(error)}`);
    if (await isSameSeries())
      await noteBackupState(store, { ...state, failed: { at, cause: errorText(error) } });
  }
}

/** A store without links gets none, so an emptied one pushes no older backup out. */
async function isDue({ config, clock, store }: Needs): Promise<boolean> {
  if (config.BACKUP_EVERY === null) return false;
  const { last, failed } = (await readBackupState(store)) ?? {};
  const isRecent = (at: number | undefined, spanMs: number): boolean =>
    at !== undefined && Math.abs(clock() - at) < spanMs;
  if (
    isRecent(last?.at, config.BACKUP_EVERY) ||
    isRecent(failed?.at, Math.min(config.BACKUP_EVERY, RETRY_MS))
  )
    return false;
  return (await countLinks(store)) > 0;
}

/** Takes a backup if one is due and no other process is at it. */
export async function backUpIfDue(
  services: Needs,
  stopped = new AbortController().signal,
  checkStore: CheckStore = async () => {},
): Promise<void> {
  if (!(await isDue(services))) return;
  await withLease(services, 'backupLease', async (lost) => {
    // Another may have finished one since the first look.
    if (await isDue(services)) await takeBackup(services, AbortSignal.any([stopped, lost]), checkStore);
  });
}

/** A backup that the earlier release can restore, under a name that Shrink never removes. Gives its path. */
export async function backUpOldFormat(
  services: Needs,
  version: number,
  signal: AbortSignal,
): Promise<string> {
  const { config, clock } = services;
  const path = join(
    backupFolder(config),
    `before-format-${version + 1}-${config.REDIS_PREFIX.replaceAll(':', '-')}-${isoDate(clock())}.jsonl.gz`,
  );
  await rm(`${path}.partial`, { force: true });
  await writeBackupFile(path, backupText(services, { version }), await redisBytesHere(services), signal);
  return path;
}

export interface AutomaticBackups {
  /** Of the last good one that this process knows of. Without one, of the process. */
  ageSeconds(): Promise<number>;
  stop(): Promise<void>;
}

export function startBackups(services: Needs, checkStore: CheckStore): AutomaticBackups {
  const { config, clock, log, store } = services;
  const intervalMs = Math.min(config.BACKUP_EVERY ?? Infinity, MINUTE_MS);
  const { stop } = startPeriodicJob(log, { name: 'Looking after the backups', intervalMs }, (stopped) =>
    backUpIfDue(services, stopped, checkStore),
  );
  let lastAt = clock();

  return {
    async ageSeconds() {
      lastAt = (await readBackupState(store).catch(() => null))?.last?.at ?? lastAt;
      return Math.round((clock() - lastAt) / SECOND_MS);
    },
    stop,
  };
}

/** What the operator should know about the backups. */
export async function backupFindings({
  config,
  clock,
  store,
}: Uses<'config' | 'clock' | 'store'>): Promise<string[]> {
  if (config.BACKUP_EVERY === null) return [];
  const folder = backupFolder(config);
  const { series, last, failed } = (await readBackupState(store)) ?? {};
  const strays = (await listBackups(folder)).filter((file) => file.series !== series && !file.isDraft);
  const findings = [];
  if (failed) {
    findings.push(
      `The automatic backup failed: ${failed.cause}. Free some space, or set BACKUP_DIR to a folder that this user may write.`,
    );
  } else if (last && clock() - last.at > 2 * config.BACKUP_EVERY + RETRY_MS) {
    findings.push(`The last automatic backup is ${spanWords(clock() - last.at)} old. Check the log.`);
  }
  if (strays.length > 0) {
    findings.push(
      `${folder} holds ${formatAmount(strays.length, 'backup')} of an earlier or another Redis, which Shrink never removes. If links are missing, import ${strays[0]?.path}. Then move or delete them.`,
    );
  }
  return findings;
}
