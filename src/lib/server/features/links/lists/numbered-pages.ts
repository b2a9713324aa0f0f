// Links by their position in some order, for clients that count pages and know no cursor.
import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { linksQuery, type LinkSort } from '$lib/domain/links/link-list';
import { failure, success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { validate } from '$lib/domain/validate';
import { LISTS_LINKS } from '../../../operations/managing';
import {
  countInScope,
  linksByAge,
  startOf,
  stepFrom,
  type Place,
  type LinkScope,
  type Step,
} from '../../../storage/links/lists/walk-links';
import { readClicks } from '../../../storage/links/read-links';
import type { Store } from '../../../storage/store';
import { operation } from '../../operation';
import { linkFilter, type LinkFilter } from './link-filter';

type Item = Step['items'][number];

const STEP_LINKS = 500;

const SORT_KEYS = {
  createdAt: ({ link }) => link.createdAt,
  code: ({ link }) => link.code.toLowerCase(),
  url: ({ link }) => link.url,
  title: ({ link }) => link.title?.toLowerCase() ?? '',
  clicks: ({ place }) => place.clicks,
  chance: () => Math.random(),
} satisfies Record<string, (item: Item) => string | number>;

export const TOO_MANY_TO_SCAN = failure(
  'invalid_input',
  `This would look at more than ${formatCount(LIMITS.scannedLinks)} links one by one. Use Shrink’s own API.`,
);
const TOO_DEEP = failure(
  'invalid_input',
  `With a filter or in this order, only the first ${formatCount(LIMITS.sortedLinks)} links can be listed.`,
  'skip',
);
const TOO_LONG = failure(
  'invalid_input',
  `A page can have at most ${formatCount(LIMITS.linksPerPage)} links.`,
  'count',
);

export interface PageQuery {
  skip: number;
  count: number;
  by: keyof typeof SORT_KEYS;
  descending: boolean;
  search?: string;
  domain?: string;
  /** Further conditions, which must all hold. */
  filters?: LinkFilter[];
}

export interface LinkPage {
  links: Link[];
  /** On all pages. */
  total: number;
}

async function* matching(
  store: Store,
  scope: LinkScope,
  sort: LinkSort,
  filters: LinkFilter[],
): AsyncGenerator<Item[]> {
  async function passes({ link }: Item): Promise<boolean> {
    const clicks = link.maxClicks === null ? undefined : await readClicks(store, refOf(link));
    return filters.every((filter) => filter(link, clicks));
  }
  for (let place: Place | null = startOf(sort); place !== null;) {
    const { items, next }: Step = await stepFrom(store, scope, sort, place, STEP_LINKS);
    const passed = filters.length > 0 ? await Promise.all(items.map(passes)) : null;
    yield items.filter((_, index) => passed?.[index] ?? true);
    place = next;
  }
}

/** Only the links up to the page's end are kept in memory. Equal ones stay in the order of the walk. */
async function sortedPage(
  store: Store,
  scope: LinkScope,
  { skip, count, by, descending }: PageQuery,
  filters: LinkFilter[],
  size: number,
): Promise<Result<LinkPage>> {
  const end = skip + count;
  const comesInOrder = by === 'clicks' && descending && filters.length === 0;
  if (Math.min(end, size) > LIMITS.sortedLinks) return TOO_DEEP;
  if (size > LIMITS.scannedLinks && !comesInOrder) return TOO_MANY_TO_SCAN;

  let kept: { link: Link; key: string | number }[] = [];
  const best = (): typeof kept =>
    kept
      .sort(
        (one, other) => (Number(one.key > other.key) - Number(one.key < other.key)) * (descending ? -1 : 1),
      )
      .slice(0, end);
  let total = 0;
  for await (const items of matching(store, scope, by === 'clicks' ? 'clicks' : 'newest', filters)) {
    total += items.length;
    kept.push(...items.map((item) => ({ link: item.link, key: SORT_KEYS[by](item) })));
    if (comesInOrder && total >= end) break;
    if (kept.length > 2 * end) kept = best();
  }
  const links = best().map(({ link }) => link);
  return success({ links: links.slice(skip), total: comesInOrder ? size : total });
}

/** Of the caller's workspace, or for the admin of all links. */
export const pageOfLinks = operation(
  LISTS_LINKS,
  async (services, caller, _, query: PageQuery): Promise<Result<LinkPage>> => {
    const { store } = services;
    const { skip, count, by, descending, search, domain } = query;
    const words = validate(linksQuery, { search, domain });
    if (!words.ok) return words;
    if (count > LIMITS.linksPerPage) return TOO_LONG;

    const scope = { workspace: caller.workspace };
    const filters = [linkFilter(services, caller, words.value, null) ?? [], query.filters ?? []].flat();
    const size = await countInScope(store, scope);
    if (by !== 'createdAt' || filters.length > 0) return sortedPage(store, scope, query, filters, size);
    return success({ links: await linksByAge(store, scope.workspace, skip, count, descending), total: size });
  },
);
