import { setTimeout as sleep } from 'node:timers/promises';
import { errorText, StartError } from '../platform/errors';
import { say, type Log } from '../platform/log';
import { checkCommands, checkScripts, NAMES_A_CLUSTER } from './check-needs';
import { createKeys } from './keys';
import { connectRedis } from './redis/connect';
import type { RedisTarget } from './redis/connection';
import { durabilityWarnings, redisInfo, type Info } from './redis/info';
import type { Redis } from './redis/redis';
import { startError } from './redis/target';
import { createRoomCheck } from './room';
import type { Store } from './store';

/** The version of the layout in docs/storage.md. */
export const FORMAT_VERSION = 3;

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

function checkMode(target: RedisTarget, info: Info): void {
  const mode = info.redis_mode ?? info.server_mode;
  if (!('url' in target)) return;
  if (mode === 'cluster') throw new StartError(NAMES_A_CLUSTER);
  if (mode === 'sentinel') {
    throw new StartError(
      'REDIS_URL names a sentinel. Set REDIS_SENTINEL_URLS and REDIS_SENTINEL_NAME in its place.',
    );
  }
}

async function checkFormat({ redis, keys }: Store): Promise<void> {
  const stored = await redis.command<string | null>('GET', keys.format);
  if (stored === null) await redis.command('SET', keys.format, String(FORMAT_VERSION), 'NX');
  else if (!(Number(stored) <= FORMAT_VERSION)) {
    throw new StartError(
      `The data in Redis has format ${stored}, and this Shrink reads format ${FORMAT_VERSION}. Upgrade Shrink.`,
    );
  }
}

export async function openStore(target: RedisTarget, prefix: string, log: Log): Promise<Store> {
  const redis = await connectRedis(target, log);
  const store = { redis, keys: createKeys(prefix), isNearlyFull: createRoomCheck(redis) };
  try {
    await waitUntilLoaded(store.redis);
    const info = await redisInfo(store.redis);
    if (parseInt(info.redis_version ?? '') < 7) {
      throw new StartError(
        `Shrink needs Redis 7.0 or later, or Valkey, and this is Redis ${info.redis_version}.`,
      );
    }
    checkMode(target, info);
    await checkScripts(store);
    await checkCommands(store);
    await checkFormat(store);
    for (const warning of durabilityWarnings(info)) log.warn(warning);
    return store;
  } catch (error) {
    store.redis.close();
    throw startError('use', target, error);
  }
}

export async function readFormat({ redis, keys }: Store): Promise<number> {
  return Number(await redis.command<string | null>('GET', keys.format));
}

export async function writeFormat({ redis, keys }: Store, version: number): Promise<void> {
  await redis.command('SET', keys.format, String(version));
}
