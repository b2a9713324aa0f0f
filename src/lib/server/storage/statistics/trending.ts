import { LIMITS } from '$lib/domain/limits';
import { script } from '../redis/redis';
import addTrendingSource from './add-trending.lua?raw';
import type { Store } from '../store';

const ADD_TRENDING = script(addTrendingSource);

/** A link that may be trending. Its score decides only who stays when there are too many. */
export interface TrendingEntry {
  ref: string;
  score: number;
}

function scoreArguments(entries: TrendingEntry[]): string[] {
  return entries.flatMap(({ ref, score }) => [String(score), ref]);
}

export function readTrendingSet({ redis, keys }: Store): Promise<string[]> {
  return redis.command('ZRANGE', keys.trending, '0', '-1');
}

export async function addTrending({ redis, keys }: Store, entries: TrendingEntry[]): Promise<void> {
  if (entries.length === 0) return;
  const cap = String(LIMITS.trendingSet);
  await redis.run(ADD_TRENDING, [keys.trending], [cap, ...scoreArguments(entries)]);
}

/** Brings back none that was removed in the meantime. */
export async function rescoreTrending({ redis, keys }: Store, entries: TrendingEntry[]): Promise<void> {
  if (entries.length > 0) await redis.command('ZADD', keys.trending, 'XX', ...scoreArguments(entries));
}

export async function removeTrending({ redis, keys }: Store, refs: string[]): Promise<void> {
  if (refs.length > 0) await redis.command('ZREM', keys.trending, ...refs);
}
