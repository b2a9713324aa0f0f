import { setTimeout as sleep } from 'node:timers/promises';
import { errorText, StartError } from '../platform/errors';
import { say, type Log } from '../platform/log';
import type { RedisTarget } from './redis/connection';
import { createKeys, type Keys } from './keys';
import { connectRedis, type Redis } from './redis/redis';
import { startError } from './redis/target';

/** The version of the layout in docs/storage.md. */
export const FORMAT_VERSION = 1;

export interface Store {
  redis: Redis;
  keys: Keys;
}

async function waitUntilLoaded(redis: Redis): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await redis.serverCommand('PING');
    } catch (error) {
      if (!errorText(error).startsWith('LOADING')) throw error;
      if (attempt === 20) say('Redis is loading its data…');
      await sleep(50);
    }
  }
}

type Info = Record<string, string>;

function parseInfo(text: string): Info {
  return Object.fromEntries([...text.matchAll(/^(\w+):(.*?)\r?$/gm)].map(([, name, value]) => [name, value]));
}

/** Values that any one primary is enough to make true of the whole. */
const WORST: Record<string, (value: string) => boolean> = {
  redis_version: (version) => parseInt(version) < 7,
  maxmemory: (bytes) => bytes === '0',
  maxmemory_policy: (policy) => policy !== 'noeviction',
  aof_enabled: (flag) => flag === '0',
  aof_last_write_status: (status) => status === 'err',
  rdb_last_bgsave_status: (status) => status === 'err',
};
const SUMMED = ['used_memory', 'maxmemory', 'evicted_keys'];

/**
 * The fields of INFO, which managed services answer although they block CONFIG. Empty if it is denied.
 * Of a cluster's primaries it gives the sum of the memory, and the worst of each setting.
 */
export async function serverInfo({ redis }: Store): Promise<Info> {
  const infos = (await redis.info().catch(() => [])).map(parseInfo);
  const valuesOf = (name: string): string[] => infos.flatMap((info) => info[name] ?? []);
  const whole = { ...infos[0] };
  for (const name of SUMMED) {
    if (name in whole) whole[name] = String(valuesOf(name).reduce((sum, value) => sum + Number(value), 0));
  }
  for (const [name, isWorst] of Object.entries(WORST)) {
    const worst = valuesOf(name).find(isWorst);
    if (worst !== undefined) whole[name] = worst;
  }
  return whole;
}

/** The ways in which this Redis could lose links. */
export function durabilityWarnings(info: Record<string, string>): string[] {
  const warnings = [];
  if (info.maxmemory_policy !== undefined && info.maxmemory_policy !== 'noeviction') {
    warnings.push(
      `Redis may evict links when its memory is full: maxmemory-policy is ${info.maxmemory_policy}. Set it to noeviction.`,
    );
  }
  if (info.aof_enabled === '0') {
    warnings.push(
      'Redis keeps no append-only file, so a crash loses every link since its last snapshot, if it takes any. Set appendonly to yes.',
    );
  }
  return warnings;
}

function checkMode(target: RedisTarget, info: Info): void {
  const mode = info.redis_mode ?? info.server_mode;
  if (!('url' in target)) return;
  if (mode === 'cluster') {
    throw new StartError('REDIS_URL names a node of a cluster. Set REDIS_CLUSTER_URLS in its place.');
  }
  if (mode === 'sentinel') {
    throw new StartError(
      'REDIS_URL names a sentinel. Set REDIS_SENTINEL_URLS and REDIS_SENTINEL_NAME in its place.',
    );
  }
}

async function checkFormat({ redis, keys }: Store): Promise<void> {
  const stored = await redis.command<string | null>('GET', keys.format);
  if (stored === null) await redis.command('SET', keys.format, String(FORMAT_VERSION), 'NX');
  else if (stored !== String(FORMAT_VERSION)) {
    throw new StartError(
      `The data in Redis has format ${stored}, and this Shrink reads format ${FORMAT_VERSION}. Upgrade Shrink.`,
    );
  }
}

/** A user who may not run scripts should hear of it now, and not at the first link. */
async function checkScripts({ redis, keys }: Store): Promise<void> {
  // A digest that Redis cannot know makes `run` use both EVALSHA and EVAL.
  await redis.run({ source: '#!lua flags=no-writes\nreturn 1', sha: '0'.repeat(40) }, [keys.format], []);
}

export async function openStore(target: RedisTarget, prefix: string, log: Log): Promise<Store> {
  const store = { redis: await connectRedis(target, log), keys: createKeys(prefix) };
  try {
    await waitUntilLoaded(store.redis);
    const info = await serverInfo(store);
    if (parseInt(info.redis_version ?? '') < 7) {
      throw new StartError(
        `Shrink needs Redis 7.0 or later, or Valkey, and this is Redis ${info.redis_version}.`,
      );
    }
    checkMode(target, info);
    await checkFormat(store);
    await checkScripts(store);
    for (const warning of durabilityWarnings(info)) log.warn(warning);
    return store;
  } catch (error) {
    store.redis.close();
    throw startError('use', target, error);
  }
}

export function isReady({ redis }: Store): Promise<boolean> {
  return redis.serverCommand('PING').then(
    () => true,
    () => false,
  );
}
