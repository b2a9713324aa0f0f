import { LIMITS } from '$lib/domain/limits';
import type { Analytics } from '$lib/domain/statistics/analytics';
import type { Days } from '$lib/domain/statistics/calendar';
import { LINK_MARK, OTHER, ranked } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { isSum } from '$lib/domain/urls/sums';
import { readLinks } from '../../storage/links/read-links';
import { readPeriod, type PeriodSums } from '../../storage/statistics/period';
import type { Store } from '../../storage/store';
import { domainOf } from '../links/views';
import type { Scope } from './scope';

/** A sum only tells which links to look at. Their figures are their own. */
export async function topLinks(
  store: Store,
  { refs, holds }: Scope,
  sums: PeriodSums,
  period: Days,
): Promise<Analytics['links']> {
  const isOfSum = refs.some(isSum);
  const leaders = ranked(
    isOfSum
      ? (sums.lists.get('links') ?? new Map())
      : new Map([...sums.clicks].map(([ref, clicks]) => [LINK_MARK + ref, clicks])),
    2 * LIMITS.topLinks,
  );
  const links = (
    await readLinks(
      store,
      leaders.flatMap(({ name }) => (name === OTHER ? [] : name.slice(1))),
    )
  )
    .filter((link) => link !== null)
    .filter(holds);
  const { clicks } = isOfSum ? await readPeriod(store, links.map(refOf), period) : sums;
  return links
    .map((link) => ({ code: link.code, domain: domainOf(link), clicks: clicks.get(refOf(link)) ?? 0 }))
    .filter((link) => link.clicks > 0)
    .sort((one, other) => other.clicks - one.clicks)
    .slice(0, LIMITS.topLinks);
}
