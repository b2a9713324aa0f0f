import { errorText } from '../platform/errors';
import { script } from './redis/redis';
import probeWritesSource from './probe-writes.lua?raw';
import type { Store } from './store';

const PROBE_WRITES = script(probeWritesSource);

/** Why Redis would not take a write now, or null. One that is full or read-only still answers a PING. */
export function writeRefusal({ redis, keys }: Store): Promise<string | null> {
  return redis.run(PROBE_WRITES, [keys.format], []).then(() => null, errorText);
}
