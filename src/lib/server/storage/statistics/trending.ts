import { LIMITS } from '$lib/domain/limits';
import { script } from '../redis/redis';
import addCandidatesSource from './add-trending.lua?raw';
import type { Store } from '../store';

const ADD_CANDIDATES = script(addCandidatesSource);

/** A link that may be trending. Its score decides only who stays when there are too many. */
export interface Candidate {
  code: string;
  score: number;
}

function scoreArguments(candidates: Candidate[]): string[] {
  return candidates.flatMap(({ code, score }) => [String(score), code]);
}

export function readCandidates({ redis, keys }: Store): Promise<string[]> {
  return redis.command('ZRANGE', keys.trending, '0', '-1');
}

export async function addCandidates({ redis, keys }: Store, candidates: Candidate[]): Promise<void> {
  if (candidates.length === 0) return;
  const cap = String(LIMITS.trendingCandidates);
  await redis.run(ADD_CANDIDATES, [keys.trending], [cap, ...scoreArguments(candidates)]);
}

/** Brings back none that was removed in the meantime. */
export async function rescoreCandidates({ redis, keys }: Store, candidates: Candidate[]): Promise<void> {
  if (candidates.length > 0) await redis.command('ZADD', keys.trending, 'XX', ...scoreArguments(candidates));
}

export async function removeCandidates({ redis, keys }: Store, codes: string[]): Promise<void> {
  if (codes.length > 0) await redis.command('ZREM', keys.trending, ...codes);
}
