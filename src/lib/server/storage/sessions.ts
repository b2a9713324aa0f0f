import { script } from './redis/redis';
import type { Store } from './store';
import storeSessionSource from './store-session.lua?raw';

const STORE_SESSION = script(storeSessionSource);

/** `id` is a keyed hash of the cookie's value, so nothing that Redis holds can be shown as a cookie. */
export async function storeSession(
  { redis, keys }: Store,
  id: string,
  endsAt: number,
  lifetimeSeconds: number,
): Promise<void> {
  await redis.run(STORE_SESSION, [keys.session(id)], [String(endsAt), String(lifetimeSeconds)]);
}

/** When the session ends, or null if there is none. */
export async function readSessionEnd({ redis, keys }: Store, id: string): Promise<number | null> {
  const endsAt = await redis.command<string | null>('GET', keys.session(id));
  return endsAt === null ? null : Number(endsAt);
}

export async function removeSession({ redis, keys }: Store, id: string): Promise<void> {
  await redis.command('DEL', keys.session(id));
}
