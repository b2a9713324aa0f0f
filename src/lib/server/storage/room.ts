import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '$lib/domain/limits';
import { memoryShare } from './redis/info';
import type { Redis } from './redis/redis';

/** An answer serves for this long, and a caller waits no longer than this for a new one. */
const FRESH_MS = 100;

/** Gives `Store.isNearlyFull`. It asks Redis only when it is called, so an idle server pays nothing. */
export function createRoomCheck(redis: Redis): () => Promise<boolean> {
  let [isFull, askedAtMs] = [false, -Infinity];
  let answer = Promise.resolve(false);
  return () => {
    if (performance.now() - askedAtMs < FRESH_MS) return answer;
    askedAtMs = performance.now();
    const asked = memoryShare(redis).then((share) => (isFull = share > LIMITS.strangersMemoryShare));
    // A Redis that is frozen must not make a write wait twice for its refusal.
    return (answer = Promise.race([asked, sleep(FRESH_MS, null, { ref: false }).then(() => isFull)]));
  };
}
