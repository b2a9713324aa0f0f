import { totalmem } from 'node:os';

const MB = 2 ** 20;
/** What a process of the server takes of its own under load, beside the pages that it shares with Node's file. */
const PROCESS_BYTES = 128 * MB;
/** The rest is for Redis's buffers, and for the pages that are copied while it rewrites its file. */
const SHARE = 0.55;
const LEAST_BYTES = 32 * MB;

/**
 * Returns the container's memory limit, or else the machine's memory. Without a limit, Node gives 0 or a huge
 * number.
 */
function availableBytes(): number {
  return Math.min(process.constrainedMemory() || Infinity, totalmem());
}

/** The `maxmemory` at which the local Redis refuses new links, before the system would kill it. */
export function fittingMemory(workers: number, totalBytes = availableBytes()): number {
  const serverBytes = PROCESS_BYTES * (workers > 1 ? workers + 0.5 : 1);
  return Math.max(LEAST_BYTES, Math.floor((SHARE * (totalBytes - serverBytes)) / MB) * MB);
}
