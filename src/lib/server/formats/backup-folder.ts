// The automatic backups as files.

import { createReadStream } from 'node:fs';
import { mkdir, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { isoTime } from '$lib/domain/time';
import { requireDiskRoom } from '../platform/disk';
import type { Config } from '../platform/settings/config';
import { checkBackup } from './backup-file';

const NAME = /^shrink-\d{4}-\d\d-\d\dT\d{6}Z-(\w+)\.jsonl\.gz(\.partial)?$/;

export interface BackupFile {
  path: string;
  series: string;
  isDraft: boolean;
}

export function backupFolder({ BACKUP_DIR, DATA_DIR }: Config): string {
  return resolve(BACKUP_DIR ?? join(DATA_DIR, 'backups'));
}

export function backupPath(folder: string, series: string, at: number): string {
  return join(folder, `shrink-${isoTime(at).replace(/:|\.\d+/g, '')}-${series}.jsonl.gz`);
}

/** Newest first. Other files in the folder are never touched. */
export async function listBackups(folder: string): Promise<BackupFile[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .sort()
    .reverse()
    .flatMap((name) => {
      const [, series, draft] = NAME.exec(name) ?? [];
      return series ? { path: join(folder, name), series, isDraft: draft !== undefined } : [];
    });
}

async function* whileThereIsRoom(
  chunks: AsyncIterable<Buffer>,
  folder: string,
  redisBytes: number,
): AsyncIterable<Buffer> {
  for await (const chunk of chunks) {
    await requireDiskRoom(folder, chunk.length, redisBytes);
    yield chunk;
  }
}

/** Gives the file its name only once it is on disk and has been read back.  */
export async function writeBackupFile(
  path: string,
  text: AsyncIterable<string>,
  redisBytes: number,
  signal: AbortSignal,
): Promise<void> {
  const [folder, draft] = [dirname(path), `${path}.partial`];
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const packed = pipeline(text, createGzip(), () => {});
  try {
    await writeFile(draft, whileThereIsRoom(packed, folder, redisBytes), {
      mode: 0o600,
      flag: 'wx',
      flush: true,
      signal,
    });
    const { size } = await stat(draft);
    const chunks = (): AsyncIterable<Buffer> =>
      pipeline(createReadStream(draft, { signal }), createGunzip(), () => {});
    const checked = await checkBackup({ size, chunks });
    if (!checked.ok) throw new Error(checked.message);
    await rename(draft, path);
    // The name must be on disk before an older file goes. Not every system can flush a folder.
    await open(folder)
      .then((handle) => handle.sync().finally(() => handle.close()))
      .catch(() => {});
  } finally {
    packed.destroy();
    await rm(draft, { force: true });
  }
}
