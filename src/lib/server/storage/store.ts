import { errorText } from '../platform/errors';
import type { Keys } from './keys';
import probeWritesSource from './probe-writes.lua?raw';
import { script, type Redis } from './redis/redis';

export interface Store {
  redis: Redis;
  keys: Keys;
  /** True once Redis is so full that the rest is kept for members and for counting clicks. It never rejects. */
  isNearlyFull(): Promise<boolean>;
}

export function isReady({ redis }: Store): Promise<boolean> {
  return redis.serverCommand('PING').then(
    () => true,
    () => false,
  );
}

const PROBE_WRITES = script(probeWritesSource);

/** A key on each primary. None of them is ever written. */
export function shardKeys({ redis, keys }: Store): string[] {
  return redis.shardTags().map(keys.probe);
}

/** Why some primary would not take a write now, or null. One that is full or read-only still answers a PING. */
export function writeRefusal(store: Store): Promise<string | null> {
  const probes = shardKeys(store).map((key) => store.redis.run(PROBE_WRITES, [key], []));
  return Promise.all(probes).then(() => null, errorText);
}

/** Removes the aggregate of a sum, such as a workspace's. */
export async function removeSum({ redis, keys }: Store, sum: string): Promise<void> {
  await redis.command(
    'DEL',
    keys.part('statistics', sum),
    keys.part('pending', sum),
    keys.part('visitors', sum),
  );
}
