import { script } from './redis/redis';
import type { Store } from './store';
import storeSessionSource from './store-session.lua?raw';

const STORE_SESSION = script(storeSessionSource);

/** Stores a session. `id` is a hash of the cookie's value, so nothing that Redis holds can be shown as a cookie. */
export async function storeSession(
  { redis, keys }: Store,
  id: string,
  session: unknown,
  lifetimeSeconds: number,
): Promise<void> {
  await redis.run(STORE_SESSION, [keys.session(id)], [JSON.stringify(session), String(lifetimeSeconds)]);
}

export async function readSession<T>({ redis, keys }: Store, id: string): Promise<T | null> {
  return JSON.parse((await redis.command<string | null>('GET', keys.session(id))) ?? 'null') as T | null;
}

export async function removeSession({ redis, keys }: Store, id: string): Promise<void> {
  await redis.command('DEL', keys.session(id));
}
