import { script } from '../redis/redis';
import type { Store } from '../store';
import addCheckpointSource from './add-checkpoint.lua?raw';
import noteBackupsSource from './note-backups.lua?raw';

const ADD_CHECKPOINT = script(addCheckpointSource);
const NOTE_BACKUPS = script(noteBackupsSource);

export interface BackupState {
  /** In the name of each of this store's files. An emptied Redis forgets it, and so removes none of them. */
  series: string;
  last?: { at: number; path: string };
  /** Since the last good one. */
  failed?: { at: number; cause: string };
}

export async function readBackupState({ redis, keys }: Store): Promise<BackupState | null> {
  return JSON.parse(
    (await redis.command<string | null>('GET', keys.backups)) ?? 'null',
  ) as BackupState | null;
}

export async function noteBackupState({ redis, keys }: Store, state: BackupState): Promise<void> {
  await redis.run(NOTE_BACKUPS, [keys.backups], [JSON.stringify(state)]);
}

/** The number of the last checkpoint that Redis knows of, or 0. */
export async function readCheckpoint({ redis, keys }: Store): Promise<number> {
  return Number(await redis.command<string | null>('GET', keys.checkpoint));
}

export function addCheckpoint({ redis, keys }: Store): Promise<number> {
  return redis.run(ADD_CHECKPOINT, [keys.checkpoint], []);
}
