import type { Store } from './store';

/** `id` is a keyed hash of the cookie's value, so nothing that Redis holds can be shown as a cookie. */
export async function storeSession(
  { redis, keys }: Store,
  id: string,
  endsAt: number,
  lifetimeSeconds: number,
): Promise<void> {
  await redis.command('SET', keys.session(id), String(endsAt), 'EX', String(lifetimeSeconds));
}

/** When the session ends, or null if there is none. */
export async function readSessionEnd({ redis, keys }: Store, id: string): Promise<number | null> {
  const endsAt = await redis.command<string | null>('GET', keys.session(id));
  return endsAt === null ? null : Number(endsAt);
}

export async function removeSession({ redis, keys }: Store, id: string): Promise<void> {
  await redis.command('DEL', keys.session(id));
}
