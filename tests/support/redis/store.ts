import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import type { Link } from '$lib/domain/links/link';
import { DEFAULT_OPTIONS } from '$lib/domain/links/option-columns';
import { newLinkId } from '$lib/server/platform/secrets/tokens';
import { claimCode } from '$lib/server/storage/links/links';
import type { Store } from '$lib/server/storage/store';
import { openStore } from '$lib/server/storage/open-store';
import { newPrefix, sharedRedisUrl, startRedis } from './redis';

export const QUIET = pino({ level: 'silent' });

/** A store with a prefix of its own, closed when the current Vitest test ends. */
export async function storeForTest(url = sharedRedisUrl(), prefix = newPrefix()): Promise<Store> {
  const store = await openStore({ url }, prefix, QUIET);
  onTestFinished(store.redis.close);
  return store;
}

/** A Redis that the current Vitest test may kill or freeze. */
export async function redisForTest(args?: string[]) {
  const redis = await startRedis(args);
  onTestFinished(redis.stop);
  return redis;
}

export async function storedLink(store: Store, code: string, fields: Partial<Link> = {}): Promise<Link> {
  const link = {
    ...DEFAULT_OPTIONS,
    ownDomain: null,
    code,
    id: newLinkId(),
    url: `https://example.com/${code}`,
    createdAt: Date.now(),
    ...fields,
  };
  if (!(await claimCode(store, link))) throw new Error(`${code} is taken.`);
  return link;
}
