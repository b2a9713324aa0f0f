import type { Config } from './platform/settings/config';
import { startLocalRedis, type LocalRedis } from './platform/local-redis/supervisor';
import type { Log } from './platform/log';
import { redisTarget } from './storage/redis/target';

/** The part of a start that a primary does for its workers. Null if the settings name a Redis. */
export async function startRedisIfLocal(config: Config, log: Log): Promise<LocalRedis | null> {
  return redisTarget(config) ? null : startLocalRedis(config.DATA_DIR, log);
}
