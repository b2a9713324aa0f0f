// Splits links into batches whose whole statistics fit in memory. Any click may have brought new list entries.
import type { Link } from '$lib/domain/links/link';
import { indexEntry } from '../links/lists/index-entries';
import type { Store } from '../store';

/** A batch has 100 links with few clicks, or 5 with many. */
const [MIN_WEIGHT, MAX_WEIGHT, BATCH_WEIGHT] = [16, 320, 1600];

/**
 * Gives the start and end of each batch. A link weighs its clicks as the ranking has them. A null, which stands for a
 * sum, weighs the most, as does a link for which `isLarge` holds.
 */
export async function batchesOf(
  { redis, keys }: Store,
  links: (Link | null)[],
  isLarge?: (link: Link) => boolean,
): Promise<[start: number, end: number][]> {
  if (links.length * MAX_WEIGHT <= BATCH_WEIGHT) return [[0, links.length]];
  const entries = links.map((link) => (link ? indexEntry(link) : ''));
  const clicks = await redis.command<(string | null)[]>('ZMSCORE', keys.ranking, ...entries);
  const batches: [number, number][] = [];
  let [start, weight] = [0, 0];
  for (const [index, link] of links.entries()) {
    const size = link === null || isLarge?.(link) ? MAX_WEIGHT : Number(clicks[index]);
    weight += Math.min(MAX_WEIGHT, Math.max(MIN_WEIGHT, size));
    if (weight < BATCH_WEIGHT && index < links.length - 1) continue;
    batches.push([start, index + 1]);
    [start, weight] = [index + 1, 0];
  }
  return batches;
}
