import addToCountSource from './add-to-count.lua?raw';
import { script } from './redis/redis';
import type { Store } from './store';

const ADD_TO_COUNT = script(addToCountSource);

/** Adds to a client's count for a window that starts with its first call. Zero reads it, and a negative amount gives back. */
export async function addToCount(
  { redis, keys }: Store,
  { kind, client, windowMs }: { kind: string; client: string; windowMs: number },
  amount: number,
): Promise<{ count: number; secondsLeft: number }> {
  const key = `${keys.rate(kind)}:${client}`;
  const [count, msLeft] = await redis.run<[number, number]>(
    ADD_TO_COUNT,
    [key],
    [String(amount), String(windowMs)],
  );
  return { count, secondsLeft: Math.max(1, Math.ceil(msLeft / 1000)) };
}
