import { namesRedis } from '../../platform/settings/redis-settings';
import { redisInfo } from '../../storage/redis/info';
import type { Uses } from '../services';

/** The disk space that a Redis on this machine needs to rewrite its files. It is 0 for one elsewhere. */
export async function redisBytesHere({ config, store }: Uses<'config' | 'store'>): Promise<number> {
  const isHere =
    !namesRedis(config) || /^(localhost|127\.|\[::1\])/.test(URL.parse(config.REDIS_URL ?? '')?.host ?? '');
  return isHere ? Number((await redisInfo(store.redis)).used_memory ?? 0) : 0;
}
