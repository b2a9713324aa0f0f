// The orders that Redis keeps no list for. Each page reads all the links of the scope.
import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { allLinks, countInScope, type LinkScope, type Place } from '../../../storage/links/lists/walk-links';
import { readClicks } from '../../../storage/links/read-links';
import type { Uses } from '../../services';
import type { LinkFilter } from './link-filter';

export interface Scan<Sort> {
  scope: LinkScope;
  sort: Sort;
  limit: number;
  filter: LinkFilter | null;
  after: Place;
}

export interface Found {
  links: Link[];
  /** Those past the page too. */
  matches: number;
  isComplete: boolean;
  next: Place | null;
}

const TOO_MANY = failure(
  'invalid_input',
  `At most ${formatCount(LIMITS.sortedLinks)} links can be put in this order. Choose a tag or a workspace first.`,
  'sort',
);
/** A place's text goes into the cursor, which has a limit. */
const TITLE_START = /^.{0,100}/u;

/** Here a place's number is the time of the last click, or 1 for a link without a title, which goes last. */
async function placesOf(
  { lastClicks }: Uses<'lastClicks'>,
  sort: 'title' | 'last_click',
  links: Link[],
): Promise<Place[]> {
  const times = sort === 'last_click' ? await lastClicks(links.map(refOf)) : null;
  return links.map(({ title, createdAt, id }, index) => ({
    clicks: times ? (times[index] ?? 0) : Number(title === null),
    entry: `${times ? '' : TITLE_START.exec(title ?? '')?.[0]} ${createdAt} ${id}`,
  }));
}

export async function sortLinks(
  services: Uses<'store' | 'lastClicks'>,
  { scope, sort, limit, filter, after }: Scan<'title' | 'last_click'>,
): Promise<Result<Found>> {
  const { store } = services;
  if ((await countInScope(store, scope)) > LIMITS.sortedLinks) return TOO_MANY;
  const collator = new Intl.Collator('en', { numeric: true });
  const compare = (one: Place, other: Place): number =>
    one.clicks - other.clicks || collator.compare(one.entry, other.entry);

  let kept: { link: Link; place: Place }[] = [];
  let matches = 0;
  for await (const links of allLinks(store, scope)) {
    const places = await placesOf(services, sort, links);
    for (const [index, link] of links.entries()) {
      const place = places[index];
      if (!place || compare(place, after) <= 0) continue;
      if (filter && !filter(link, link.maxClicks === null ? undefined : await readClicks(store, refOf(link))))
        continue;
      kept.push({ link, place });
      matches++;
    }
    kept = kept.sort((one, other) => compare(one.place, other.place)).slice(0, limit);
  }
  const next = matches > limit ? (kept.at(-1)?.place ?? after) : null;
  return success({ links: kept.map(({ link }) => link), matches, isComplete: true, next });
}
