import { z } from 'zod';

const MAX_NODES = 32;

function isRedisUrl(text: string, path: RegExp): boolean {
  try {
    const url = new URL(text);
    decodeURIComponent(`${url.username}:${url.password}`);
    return (
      /^(redis|valkey)s?:$/.test(url.protocol) &&
      url.hostname !== '' &&
      path.test(url.pathname + url.search + url.hash)
    );
  } catch {
    return false;
  }
}

/** Parses a list of Redis URLs. A bare `host:port` counts as `redis://host:port`. */
function nodeUrls(port: number): z.ZodType<string[], string | undefined> {
  const error = `must list addresses such as redis://user:password@host:${port}, with commas between and no database`;
  const split = (text: string): string[] => text.split(',').flatMap((part) => part.trim() || []);
  const url = z
    .string()
    .transform((text) => (text.includes('://') ? text : `redis://${text}`))
    .refine((text) => isRedisUrl(text, /^(\/0?)?$/), error);
  const urls = z
    .array(url)
    .max(MAX_NODES, `must list at most ${MAX_NODES} addresses`)
    .refine((all) => new Set(all.map(usesTls)).size < 2, 'must not mix redis:// and rediss://');
  return z.string().default('').transform(split).pipe(urls);
}

export function usesTls(url: string): boolean {
  return /^(redis|valkey)s:/i.test(url);
}

export const redisSettings = {
  REDIS_URL: z
    .string()
    .refine(
      (text) => isRedisUrl(text, /^(\/\d*)?$/),
      'must look like redis://user:password@host:6379/0, or start with rediss:// for TLS',
    )
    .optional(),
  REDIS_CLUSTER_URLS: nodeUrls(6379),
  REDIS_SENTINEL_URLS: nodeUrls(26379),
  REDIS_SENTINEL_NAME: z
    .string()
    .regex(/^\S{1,200}$/, 'must be the primary’s name, without spaces')
    .optional(),
  REDIS_USERNAME: z.string().optional(),
  REDIS_PASSWORD: z.string().optional(),
  REDIS_CA_FILE: z.string().optional(),
  REDIS_CERT_FILE: z.string().optional(),
  REDIS_KEY_FILE: z.string().optional(),
};

type RedisSettings = z.infer<z.ZodObject<typeof redisSettings>>;
type Name = keyof RedisSettings;

const PLACES = ['REDIS_URL', 'REDIS_CLUSTER_URLS', 'REDIS_SENTINEL_URLS'] as const;
const NEEDS: [Name, Name][] = [
  ['REDIS_SENTINEL_URLS', 'REDIS_SENTINEL_NAME'],
  ['REDIS_SENTINEL_NAME', 'REDIS_SENTINEL_URLS'],
  ['REDIS_USERNAME', 'REDIS_PASSWORD'],
  ['REDIS_CERT_FILE', 'REDIS_KEY_FILE'],
  ['REDIS_KEY_FILE', 'REDIS_CERT_FILE'],
];

/** The line that refuses settings which do not go together. Ignoring one could put links in the wrong Redis. */
export function redisConflict(settings: RedisSettings): string | null {
  const isSet = (name: Name): boolean => Boolean(settings[name]?.length);
  const places = PLACES.filter(isSet);
  if (places.length > 1) return `The settings ${places.join(' and ')} each name a Redis. Keep one.`;
  const unmet = NEEDS.find(([name, needed]) => isSet(name) && !isSet(needed));
  if (unmet) return `The setting ${unmet[0]} needs ${unmet[1]} too.`;
  if (isSet('REDIS_PASSWORD') && places.length === 0) {
    return `The setting REDIS_PASSWORD needs one of ${PLACES.join(', ')} too.`;
  }
  const file = (['REDIS_CA_FILE', 'REDIS_CERT_FILE'] as const).find(isSet);
  const isTls = places.flatMap((name) => settings[name] ?? []).some(usesTls);
  return file && !isTls ? `The setting ${file} needs a Redis address that starts with rediss://.` : null;
}

/** True if the settings name a Redis. Otherwise Shrink runs its own. */
export function namesRedis(settings: RedisSettings): boolean {
  return PLACES.some((name) => settings[name]?.length);
}
