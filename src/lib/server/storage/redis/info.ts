import type { Redis } from './redis';
export type Info = Record<string, string>;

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
export async function redisInfo(redis: Redis): Promise<Info> {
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

/** The share of `maxmemory` in use, on the fullest primary. It is 0 without a limit, or if Redis does not say. */
export async function memoryShare(redis: Redis): Promise<number> {
  const infos = (await redis.info().catch(() => [])).map(parseInfo);
  return Math.max(
    0,
    ...infos.map((info) => Number(info.used_memory) / (Number(info.maxmemory) || Infinity) || 0),
  );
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
