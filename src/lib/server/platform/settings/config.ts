import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import proxyAddr from '@fastify/proxy-addr';
import { z } from 'zod';
import { basePathIn, serverAddress } from '$lib/domain/base-path';
import { LANGUAGE_TAGS, languageFor } from '$lib/domain/languages/languages';
import { isTimeZone, SECOND_MS, spanSeconds } from '$lib/domain/time';
import { hostAndPort } from '$lib/domain/urls/hosts/address';
import { RESERVED_NAMES } from '$lib/domain/urls/code';
import { LIMITS } from '$lib/domain/limits';
import { OPTIONAL_FEATURES } from '$lib/domain/optional-features';
import { StartError } from '../errors';
import { flag, list } from './kinds';
import { oidcConflict, oidcSettings } from './oidc-settings';
import { redisConflict, redisSettings } from './redis-settings';

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
}

function isProxyRange(range: string): boolean {
  try {
    proxyAddr.compile(range);
    return true;
  } catch {
    return false;
  }
}

const MAX_BASE_PATH = 100;

const origin = z
  .string()
  .refine(
    (text) => /^https?:\/\/[^/?#@]+\/?$/i.test(text) && URL.canParse(text),
    'must be an address with a scheme and no path, such as https://s.example',
  )
  .transform((text) => new URL(text).origin);
/** The path goes into pages and headers as it is. A reserved name would be taken for a route without the prefix. */
const publicAddress = z
  .string()
  .refine(
    (text) => /^https?:\/\/[^/\\?#@]+(\/[\w~-][\w.~-]*)*\/?$/i.test(text) && URL.canParse(text),
    'must be an address such as https://s.example or https://example.com/go, with only letters, digits and _ . ~ - in its path',
  )
  .transform((text) => serverAddress(new URL(text)))
  .refine(
    (address) => basePathIn(address).length <= MAX_BASE_PATH,
    `must have a path of at most ${MAX_BASE_PATH} characters`,
  )
  .refine(
    (address) => !RESERVED_NAMES.has(basePathIn(address).split('/')[1] ?? ''),
    'must not have a path that starts with a reserved name, such as /api or /admin',
  );
const allowedHost = z
  .string()
  .refine(
    (text) => /^[^/\\?#@*]+:\d+$/.test(text) && URL.canParse(`http://${text}`),
    'must list hosts with their ports, such as go.intranet:443',
  )
  .transform((text) => hostAndPort(new URL(`http://${text}`)));
/** A factor on every rate limit, or null for none. */
const rateFactor = z
  .string()
  .toLowerCase()
  .refine(
    (text) => ['on', 'off'].includes(text) || (Number(text) > 0 && Number(text) <= 1e6),
    'must be on, off, or a factor such as 10',
  )
  .default('on')
  .transform((text) => (text === 'off' ? null : text === 'on' ? 1 : Number(text)));

const MAX_WORKERS = 64;
const workerCount = z
  .string()
  .toLowerCase()
  .refine(
    (text) => text === 'auto' || (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_WORKERS),
    `must be auto, or a whole number from 1 to ${MAX_WORKERS}`,
  )
  .default('1')
  .transform((text) => (text === 'auto' ? Math.min(availableParallelism(), MAX_WORKERS) : Number(text)));

/** In milliseconds, or null for never. A bare number is refused: 24 would be meant as hours. */
const backupInterval = z
  .string()
  .toLowerCase()
  .refine(
    (text) => text === 'off' || (/[smhd]$/.test(text) && Boolean(spanSeconds(text))),
    'must be off, or a span such as 30m, 12h or 7d',
  )
  .default('24h')
  .transform((text) => (text === 'off' ? null : (spanSeconds(text) ?? 0) * SECOND_MS));

/** In bytes, with 0 for no limit. */
const memorySize = z
  .string()
  .toLowerCase()
  .regex(/^(off|[1-9]\d{0,6} ?[mg]b)$/, 'must be off, or a size such as 500mb or 2gb')
  .transform((text) => (text === 'off' ? 0 : parseInt(text) * 2 ** (text.endsWith('gb') ? 30 : 20)));

const extraSchemes = z
  .string()
  .toLowerCase()
  .default('mailto,tel,sms')
  .transform((text) =>
    text === 'none' ? [] : text.split(',').flatMap((part) => part.trim().replace(/:\/*$/, '') || []),
  )
  .pipe(z.array(z.string().regex(/^[a-z][a-z\d+.-]*$/, 'must be none, or list schemes such as mailto,tel')));

export const settings = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: wholeNumber(0, 65_535).default(3000),
  WORKERS: workerCount,
  LOCAL_REDIS_MEMORY: memorySize.optional(),
  ORIGIN: publicAddress.optional(),
  DOMAINS: list(origin),
  SITE_NAME: z.string().max(40, 'must have at most 40 characters').default('Shrink'),
  DEFAULT_LANGUAGE: z
    .string()
    .default('en')
    .transform(languageFor)
    .pipe(z.enum(LANGUAGE_TAGS, `must be one of ${LANGUAGE_TAGS.join(', ')}`)),
  CONTACT: z
    .string()
    .refine(
      (text) => (/^https?:\/\//i.test(text) ? URL.canParse(text) : z.email().safeParse(text).success),
      'must be an e-mail address, or an http or https URL',
    )
    .optional(),
  LOG_REQUESTS: z.enum(['off', 'anonymous', 'full'], 'must be off, anonymous or full').default('off'),
  ...redisSettings,
  REDIS_PREFIX: z
    .string()
    .regex(/^[\w.:-]{1,64}$/, 'must be 1 to 64 letters, digits or any of _ . : -')
    .default('shrink'),
  DATA_DIR: z
    .string()
    .default('./data')
    .transform((path) => resolve(path)),
  BACKUP_DIR: z.string().optional(),
  BACKUP_EVERY: backupInterval,
  BACKUP_KEEP: wholeNumber(1, 1000).default(14),
  TRUST_PROXY: list(
    z.string().refine(isProxyRange, 'must list addresses, ranges such as 10.0.0.0/8, or loopback'),
  ),
  ADMIN_TOKEN: z
    .string()
    .regex(/^[!-~]{16,256}$/, 'must be 16 to 256 ASCII characters without spaces')
    .optional(),
  ENCRYPTION_KEY: z
    .string()
    .regex(/^[!-~]{32,256}$/, 'must be 32 to 256 ASCII characters without spaces')
    .optional(),
  CREATE_ACCESS: z.enum(['open', 'members', 'admin'], 'must be open, members or admin').default('open'),
  ...oidcSettings,
  RATE_LIMITS: rateFactor,
  TIME_ZONE: z.string().refine(isTimeZone, 'must be an IANA time zone, such as Europe/Berlin').default('UTC'),
  DEFAULT_TTL_SECONDS: wholeNumber(LIMITS.minTtlSeconds, LIMITS.maxTtlSeconds).optional(),
  CODE_LENGTH: wholeNumber(4, 32).default(7),
  REUSE_CODES: z.stringbool({ error: 'must be true or false' }).default(true),
  TRASH_DAYS: wholeNumber(0, LIMITS.trashDays).default(30),
  EXTRA_SCHEMES: extraSchemes,
  ALLOW_PRIVATE_TARGETS: flag,
  UNSHORTEN_ALLOW_HOSTS: list(allowedHost),
  WEBHOOK_ALLOW_HOSTS: list(allowedHost),
  CHECK_ALLOW_HOSTS: list(allowedHost),
  PUBLIC_LISTING: flag,
  PRIVATE_STATS: flag,
  FEATURES_OFF: list(z.enum(OPTIONAL_FEATURES, `must list some of ${OPTIONAL_FEATURES.join(', ')}`)),
  COUNT_DEVICES: flag,
  GEOIP_DB: z.string().optional(),
  COUNTRY_HEADER: z
    .string()
    .toLowerCase()
    .regex(/^[\w-]{1,64}$/, 'must be the name of a header, such as CF-IPCountry')
    .optional(),
  NOT_FOUND_URL: z
    .url({ protocol: /^https?$/, error: 'must be an http or https URL' })
    .transform((text) => new URL(text).href)
    .optional(),
});

export type Config = z.infer<typeof settings>;
export type Environment = Record<string, string | undefined>;

/** The environment, over the `.env` file of the current folder. */
export function readEnvironment(): Environment {
  return { ...(existsSync('.env') ? parseEnv(readFileSync('.env', 'utf8')) : {}), ...process.env };
}

/**
 * Parses the settings. An empty setting counts as not set. The error never repeats the value, which may hold a
 * password.
 */
export function parseConfig(environment: Environment): Config {
  const given = Object.keys(settings.shape).map((name) => [name, environment[name]?.trim() || undefined]);
  const parsed = settings.safeParse(Object.fromEntries(given));
  if (parsed.success) {
    const conflict = redisConflict(parsed.data) ?? oidcConflict(parsed.data);
    if (conflict) throw new StartError(conflict);
    return parsed.data;
  }
  const [issue] = parsed.error.issues;
  throw new StartError(`The setting ${String(issue?.path[0])} ${issue?.message}.`);
}
