import RateLimiterRedis from 'rate-limiter-flexible/lib/RateLimiterRedis.js';
import { script } from './redis/redis';
import type { Store } from './store';

const WINDOW_SECONDS = 60;
/** A full Redis must still count, or nobody could read or delete. A count is small, and gone in a minute. */
const EVEN_WHEN_FULL = '#!lua flags=allow-oom\n';

export interface RateCounter {
  /** Adds to a client's count for this minute. Zero reads it, and a negative number gives back. */
  add(kind: string, client: string, calls: number): Promise<{ count: number; secondsLeft: number }>;
}

export function createRateCounter({ redis, keys }: Store): RateCounter {
  // The library's script goes through our connection, for its deadline and its way to a cluster.
  const storeClient = {
    eval: (source: string, call: { keys: string[]; arguments: string[] }) =>
      redis.run(script(EVEN_WHEN_FULL + source), call.keys, call.arguments),
  };
  const limiter = new RateLimiterRedis({
    storeClient,
    useRedisPackage: true,
    keyPrefix: '',
    points: 1,
    duration: WINDOW_SECONDS,
  });
  return {
    async add(kind, client, calls) {
      const { consumedPoints, msBeforeNext } = await limiter.penalty(`${keys.rate(kind)}:${client}`, calls);
      return { count: consumedPoints, secondsLeft: Math.max(1, Math.ceil(msBeforeNext / 1000)) };
    },
  };
}
