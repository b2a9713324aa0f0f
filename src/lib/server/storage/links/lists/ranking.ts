// The links that have clicks, most first. Like the index, it follows the links and is repaired by its readers.
import type { Link } from '$lib/domain/links/link';
import { script } from '../../redis/redis';
import { indexEntry } from './index-entries';
import rankLinksSource from './rank-links.lua?raw';
import type { Store } from '../../store';

const RANK_LINKS = script(rankLinksSource);

/** Writes click totals, by index entry, into one ranking. Zero takes an entry out. */
export async function updateRanking(
  { redis, keys }: Store,
  workspace: string | null,
  totals: Map<string, number>,
): Promise<void> {
  if (totals.size === 0) return;
  const args = [JSON.stringify([...totals.keys()]), JSON.stringify([...totals.values()])];
  const { ranking, rankingSum } = keys.lists(workspace);
  await redis.run(RANK_LINKS, [ranking, rankingSum], args);
}

/** Writes links' click totals into the ranking of all, and into their workspaces'. */
export async function rankLinks(store: Store, totals: [Link, number][]): Promise<void> {
  const byWorkspace = new Map<string | null, Map<string, number>>();
  for (const [link, clicks] of totals) {
    const entry = indexEntry(link);
    for (const workspace of link.workspace === null ? [null] : [null, link.workspace]) {
      byWorkspace.set(
        workspace,
        (byWorkspace.get(workspace) ?? new Map<string, number>()).set(entry, clicks),
      );
    }
  }
  await Promise.all([...byWorkspace].map(([workspace, entries]) => updateRanking(store, workspace, entries)));
}

export function countRanked({ redis, keys }: Store): Promise<number> {
  return redis.command('ZCARD', keys.ranking);
}

/** The clicks of all links that exist, or of one workspace's. */
export async function totalClicks({ redis, keys }: Store, workspace: string | null = null): Promise<number> {
  return Number(await redis.command<string | null>('GET', keys.lists(workspace).rankingSum));
}
