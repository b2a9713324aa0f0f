import { setTimeout as sleep } from 'node:timers/promises';
import { errorText, StartError } from '../platform/errors';
import { say, type Log } from '../platform/log';
import { describeTarget, type RedisTarget } from './connection';
import { createKeys, type Keys } from './keys';
import { connectRedis, type Redis } from './redis';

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

/** The fields of INFO, which managed services answer although they block CONFIG. Empty if it is denied. */
export async function serverInfo({ redis }: Store): Promise<Record<string, string>> {
  const text = await redis.serverCommand<string>('INFO').catch(() => '');
  return Object.fromEntries([...text.matchAll(/^(\w+):(.*?)\r?$/gm)].map(([, name, value]) => [name, value]));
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

async function checkFormat({ redis, keys }: Store): Promise<void> {
  const stored = await redis.command<string | null>('GET', keys.format);
  if (stored === null) await redis.command('SET', keys.format, String(FORMAT_VERSION), 'NX');
  else if (stored !== String(FORMAT_VERSION)) {
    throw new StartError(
      `The data in Redis has format ${stored}, and this Shrink reads format ${FORMAT_VERSION}. Upgrade Shrink.`,
    );
  }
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
    await checkFormat(store);
    for (const warning of durabilityWarnings(info)) log.warn(warning);
    return store;
  } catch (error) {
    store.redis.close();
    if (error instanceof StartError) throw error;
    throw new StartError(
      `Cannot use Redis at ${describeTarget(target)} (${errorText(error)}). Check REDIS_URL.`,
    );
  }
}

export function isReady({ redis }: Store): Promise<boolean> {
  return redis.serverCommand('PING').then(
    () => true,
    () => false,
  );
}
