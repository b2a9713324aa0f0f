import type { Config } from '../platform/config';
import type { RedisTarget } from './connection';

/** The Redis that the settings name, or null for the local one. */
export function redisTarget(config: Config): RedisTarget | null {
  return config.REDIS_URL ? { url: config.REDIS_URL } : null;
}
