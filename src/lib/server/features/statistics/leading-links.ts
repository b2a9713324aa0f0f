import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { LINK_MARK, OTHER, ranked } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { isSum } from '$lib/domain/urls/sums';
import { startOf, stepFrom } from '../../storage/links/lists/walk-links';
import { readLinks } from '../../storage/links/read-links';
import { readPeriod, type PeriodSums } from '../../storage/statistics/period';
import type { Uses } from '../services';
import { zoneOf, type Scope } from './scope';

const CANDIDATES = 2 * LIMITS.topLinks;

/**
 * The links that may be a period's top ones, and their clicks by ref. A sum only tells which links to look at. Their
 * figures are their own, unless their days are those of another zone.
 */
export async function leadingLinks(
  services: Uses<'config' | 'store'>,
  { refs, holds, zone, workspace }: Scope,
  sums: PeriodSums,
): Promise<{ links: Link[]; clicks: Map<string, number> }> {
  const { store } = services;
  const [isOfSum, isAllTime] = [refs.some(isSum), sums.period.from === -Infinity];
  const listed = isOfSum
    ? (sums.lists.get('links') ?? new Map<string, number>())
    : new Map([...sums.clicks].map(([ref, clicks]) => [LINK_MARK + ref, clicks]));
  const names = new Set(
    ranked(listed, CANDIDATES).flatMap(({ name }) => (name === OTHER ? [] : name.slice(1))),
  );
  // Clicks without a day are in no list of a sum.
  if (isOfSum && isAllTime) {
    const { items } = await stepFrom(store, { workspace }, 'clicks', startOf('clicks'), CANDIDATES);
    for (const { link } of items) names.add(refOf(link));
  }
  const links = (await readLinks(store, [...names])).filter((link) => link !== null).filter(holds);
  if (!isOfSum) return { links, clicks: sums.clicks };

  const { clicks } = await readPeriod(store, links.map(refOf), sums.period);
  const ids = isAllTime ? [] : [...new Set(links.map((link) => link.workspace))];
  const zones = new Map(await Promise.all(ids.map(async (id) => [id, await zoneOf(services, id)] as const)));
  for (const link of links)
    if ((zones.get(link.workspace) ?? zone) !== zone)
      clicks.set(refOf(link), listed.get(LINK_MARK + refOf(link)) ?? 0);
  return { links, clicks };
}
