import { writeRefusal } from '../../storage/writable';
import type { Services } from '../services';

const WATCH_INTERVAL_MS = 5000;

/** A Redis that takes no writes does not count: creating, counting and the rate limits all need them. */
export async function redisAnswers({ store }: Services): Promise<boolean> {
  return (await writeRefusal(store)) === null;
}

/**
 * Logs when Redis stops taking writes, and when it takes them again, since a 503 does not tell its cause.
 * Returns the function that stops it.
 */
export function watchWrites({ store, log }: Services): () => void {
  let wasRefused = false;
  async function look(): Promise<void> {
    const refusal = await writeRefusal(store);
    if (refusal !== null && !wasRefused) log.error(`Redis takes no writes: ${refusal}`);
    if (refusal === null && wasRefused) log.info('Redis takes writes again.');
    wasRefused = refusal !== null;
  }
  const timer = setInterval(look, WATCH_INTERVAL_MS).unref();
  return () => clearInterval(timer);
}
