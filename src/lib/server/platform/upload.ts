import { mkdir, open, unlink, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { requireDiskRoom } from './disk';
import { errorCode } from './errors';
import { newToken } from './secrets/tokens';

const CHUNK_BYTES = 64 * 1024;
/** Each read waits for a turn of the event loop, which is long on a busy server. */
const READ_BYTES = 8 * CHUNK_BYTES;

/** A file that has arrived whole. Each call of `chunks` reads it anew. */
export interface Upload {
  size: number;
  chunks(start?: number, end?: number): AsyncIterable<Buffer>;
}

export interface SpooledUpload extends Upload {
  /** Gives the disk space back. */
  close(): Promise<void>;
}

/** Opens a temporary file and unlinks it at once, so that not even a crash leaves it behind. */
export async function openNameless(folder: string): Promise<FileHandle> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const path = join(folder, `upload-${newToken()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}

async function* readChunks(file: FileHandle, start: number, end: number): AsyncIterable<Buffer> {
  for (let position = start; position < end;) {
    const chunk = Buffer.allocUnsafe(Math.min(READ_BYTES, end - position));
    const { bytesRead } = await file.read(chunk, 0, chunk.length, position);
    if (bytesRead === 0) throw new Error('The uploaded file is shorter than what was written to it.');
    position += bytesRead;
    for (let at = 0; at < bytesRead; at += CHUNK_BYTES)
      yield chunk.subarray(at, Math.min(at + CHUNK_BYTES, bytesRead));
  }
}

function diskFailure(error: unknown): Failure {
  const code = errorCode(error);
  if (code === undefined) throw error;
  const cause = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)
    ? 'The server’s disk has no room for this file beside what Redis needs. Free some space in DATA_DIR'
    : `The server cannot keep this file (${code}). Set DATA_DIR to a folder that it may write`;
  return failure('no_disk_space', `${cause}, and send the file again. Nothing was imported.`);
}

/** Keeps a body on disk under `folder`, and leaves room for Redis. A failure among its parts ends it, and is the result. */
export async function spoolUpload(
  folder: string,
  redisBytes: number,
  parts: AsyncIterable<Result<Uint8Array>>,
): Promise<Result<SpooledUpload>> {
  const file = await openNameless(folder).catch(diskFailure);
  if ('ok' in file) return file;
  let isWhole = false;
  try {
    let size = 0;
    for await (const part of parts) {
      if (!part.ok) return part;
      const refusal = await requireDiskRoom(folder, part.value.length, redisBytes)
        .then(() => file.writeFile(part.value))
        .catch(diskFailure);
      if (refusal) return refusal;
      size += part.value.length;
    }
    isWhole = true;
    return success({
      size,
      chunks: (start = 0, end = size) => readChunks(file, start, Math.min(end, size)),
      close: () => file.close(),
    });
  } finally {
    if (!isWhole) await file.close();
  }
}
