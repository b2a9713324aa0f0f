import { errorText } from '../platform/errors';
import type { Keys } from './keys';
import probeWritesSource from './probe-writes.lua?raw';
import { script, type Redis } from './redis/redis';

export interface Store {
  redis: Redis;
  keys: Keys;
}

export function isReady({ redis }: Store): Promise<boolean> {
  return redis.serverCommand('PING').then(
    () => true,
    () => false,
  );
}

const PROBE_WRITES = script(probeWritesSource);

/** Why Redis would not take a write now, or null. One that is full or read-only still answers a PING. */
export function writeRefusal({ redis, keys }: Store): Promise<string | null> {
  return redis.run(PROBE_WRITES, [keys.format], []).then(() => null, errorText);
}
