import { randomBytes } from 'node:crypto';
import type { Store } from '../store';

/** A day, and another for clicks that an outage held up. */
const SALT_SECONDS = 2 * 24 * 3600;

/** The key for the visitor hashes of a day, given as days since 1970. */
export type DailyKey = (day: number) => Promise<string>;

/** The salt is random and shared through Redis, where it expires. `secret` is the part that Redis never sees. */
export function createDailyKey({ redis, keys }: Store, secret: string): DailyKey {
  let latest: { day: number; key: string } | undefined;
  return async (day) => {
    if (latest?.day === day) return latest.key;
    const fresh = randomBytes(16).toString('base64url');
    const stored = await redis.command<string | null>(
      'SET',
      keys.salt(day),
      fresh,
      'NX',
      'GET',
      'EX',
      String(SALT_SECONDS),
    );
    latest = { day, key: secret + (stored ?? fresh) };
    return latest.key;
  };
}
