// The clicks of all time, for links, tags and whole workspaces.
import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, success } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { SERVER_SUM, workspaceSum } from '$lib/domain/urls/sums';
import { totalClicks } from '../../storage/links/lists/ranking';
import { countTags } from '../../storage/links/lists/tags';
import { allLinks, countInScope } from '../../storage/links/lists/walk-links';
import { readManyTotals, readTotals } from '../../storage/statistics/statistics';
import { may } from '../access/permissions';
import { operation } from '../operation';
import type { Caller, Uses } from '../services';

const READS_TOTALS = { permission: { workspace: 'read' }, rate: 'stats' } as const;

const TOO_MANY = failure(
  'invalid_input',
  `More than ${formatCount(LIMITS.summedLinks)} tagged links would have to be added up one by one.`,
);

export interface Clicks {
  clicks: number;
  botClicks: number;
}

export interface CountedLink {
  link: Link;
  /** Null for a caller who may not read them. */
  totals: Clicks | null;
}

/** For links that the caller was given. */
export async function withTotals(
  { store }: Uses<'store'>,
  caller: Caller,
  links: Link[],
): Promise<CountedLink[]> {
  const totals = await readManyTotals(store, links.map(refOf));
  return links.map((link, index) => ({
    link,
    totals: may(caller, 'read', link.workspace) ? (totals[index] ?? null) : null,
  }));
}

export async function oneWithTotals(
  services: Uses<'store'>,
  caller: Caller,
  link: Link,
): Promise<CountedLink> {
  return (await withTotals(services, caller, [link]))[0] ?? { link, totals: null };
}

/** Of the caller's workspace, or the server. The bots' clicks include those of links that are gone. */
export const readOverallTotals = operation(READS_TOTALS, async ({ store }, { workspace }) => {
  const [links, clicks, { botClicks }] = await Promise.all([
    countInScope(store, { workspace }),
    totalClicks(store, workspace),
    readTotals(store, workspace === null ? SERVER_SUM : workspaceSum(workspace)),
  ]);
  return success({ links, clicks, botClicks });
});

/** In alphabetical order, of the links that have each tag now. */
export const readTagTotals = operation(READS_TOTALS, async ({ store }, caller) => {
  const sums = (await countTags(store, caller.workspace)).map((tag) => ({ ...tag, clicks: 0, botClicks: 0 }));
  if (sums.reduce((all, { links }) => all + links, 0) > LIMITS.summedLinks) return TOO_MANY;
  for (const sum of sums) {
    for await (const links of allLinks(store, { workspace: caller.workspace, tag: sum.tag })) {
      for (const { clicks, botClicks } of await readManyTotals(store, links.map(refOf))) {
        sum.clicks += clicks;
        sum.botClicks += botClicks;
      }
    }
  }
  return success(sums);
});
