import { startCluster } from './redis/cluster';
import { startRedis } from './redis/redis';

/** One real Redis for the run, or three primaries. The workers inherit its address through the environment. */
export default async function setup(): Promise<() => Promise<void>> {
  if (process.env.SHRINK_TEST_ON === 'cluster') {
    const cluster = await startCluster();
    process.env.SHRINK_TEST_CLUSTER_URLS = cluster.settings.REDIS_CLUSTER_URLS;
    return cluster.stop;
  }
  const redis = await startRedis();
  process.env.SHRINK_TEST_REDIS_URL = redis.url;
  return redis.stop;
}
