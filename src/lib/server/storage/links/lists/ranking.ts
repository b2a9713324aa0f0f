// The links that have clicks, most first. Like the index, it follows the links and is healed by its readers.
import { script } from '../../redis/redis';
import rankLinksSource from './rank-links.lua?raw';
import type { Store } from '../../store';

const RANK_LINKS = script(rankLinksSource);

/** Writes click totals, by index entry, into the ranking. Zero takes an entry out. */
export async function rankLinks({ redis, keys }: Store, totals: Map<string, number>): Promise<void> {
  if (totals.size === 0) return;
  const args = [JSON.stringify([...totals.keys()]), JSON.stringify([...totals.values()])];
  await redis.run(RANK_LINKS, [keys.ranking, keys.rankingSum], args);
}

export function countRanked({ redis, keys }: Store): Promise<number> {
  return redis.command('ZCARD', keys.ranking);
}

/** The clicks of all links that exist. */
export async function totalClicks({ redis, keys }: Store): Promise<number> {
  return Number(await redis.command<string | null>('GET', keys.rankingSum));
}
