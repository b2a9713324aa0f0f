import { startRedis } from './redis';

/** One real Redis for the run. The workers inherit its address through the environment. */
export default async function setup(): Promise<() => Promise<void>> {
  const redis = await startRedis();
  process.env.SHRINK_TEST_REDIS_URL = redis.url;
  return redis.stop;
}
