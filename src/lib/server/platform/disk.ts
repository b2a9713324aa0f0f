import { statfs } from 'node:fs/promises';
import { formatCount } from '$lib/domain/limits';

const RESERVE_BYTES = 64 * 2 ** 20;
/** A small disk keeps this share free in place of RESERVE_BYTES. */
const RESERVE_SHARE = 0.25;

/**
 * Throws ENOSPC, as a full disk would, if `bytes` more in this folder would take the room that is kept for Redis,
 * which dies when it cannot write. `redisBytes` is what Redis needs to rewrite its files, on top of the reserve.
 * Each call asks the system anew, so that writers who share a disk see each other.
 */
export async function requireDiskRoom(folder: string, bytes: number, redisBytes: number): Promise<void> {
  const { bavail, blocks, bsize } = await statfs(folder);
  const reserve = Math.min(RESERVE_BYTES, blocks * bsize * RESERVE_SHARE) + redisBytes;
  // A file system that does not know its size reports none.
  if (blocks === 0 || bavail * bsize - bytes >= reserve) return;
  const message = `it would leave less than ${formatCount(Math.ceil(reserve / 2 ** 20))} MB free on the disk`;
  throw Object.assign(new Error(message), { code: 'ENOSPC' });
}
