import { json } from '@sveltejs/kit';
import { z } from 'zod';
import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, success } from '$lib/domain/result';
import { foldCode } from '$lib/domain/urls/code';
import { validate } from '$lib/domain/validate';
import type { LinkFilter } from '../../../features/links/lists/link-filter';
import { pageOfLinks } from '../../../features/links/lists/numbered-pages';
import { withTotals } from '../../../features/statistics/totals';
import { readQuery } from '../../api/respond';
import type { Handler } from '../protocol';
import { defaultHost, listIn, moment, orderIn, paginated, pagingIn } from './shapes';
import { toShortUrl } from './short-urls';

const ORDERS = {
  dateCreated: 'createdAt',
  shortCode: 'code',
  longUrl: 'url',
  title: 'title',
  visits: 'clicks',
  nonBotVisits: 'clicks',
} as const;

const TOO_MANY_FOR_ALL = failure(
  'invalid_input',
  `There are more than the ${formatCount(LIMITS.linksPerPage)} links that a page can have. Ask for them page by page.`,
  'itemsPerPage',
);

const mode = z.enum(['any', 'all']).default('any');
const listQuery = z.object({
  searchTerm: z.string().optional(),
  domain: z.string().optional(),
  tagsMode: mode,
  excludeTagsMode: mode,
  startDate: moment('startDate').optional(),
  endDate: moment('endDate').optional(),
  excludeMaxVisitsReached: z.stringbool().optional(),
  excludePastValidUntil: z.stringbool().optional(),
  apiKeyName: z.never({ error: 'Shrink does not keep with a link which key made it.' }).optional(),
});

function hasTags(link: Link, tags: string[], how: z.infer<typeof mode>): boolean {
  const own = link.tags.map(foldCode);
  return tags[how === 'all' ? 'every' : 'some']((tag) => own.includes(foldCode(tag)));
}

function filtersOf(params: URLSearchParams, query: z.infer<typeof listQuery>, now: number): LinkFilter[] {
  const { startDate, endDate } = query;
  const [tags, excluded] = [listIn(params, 'tags'), listIn(params, 'excludeTags')];
  const filters: LinkFilter[] = [];
  if (tags.length > 0) filters.push((link) => hasTags(link, tags, query.tagsMode));
  if (excluded.length > 0) filters.push((link) => !hasTags(link, excluded, query.excludeTagsMode));
  if (startDate !== undefined) filters.push(({ createdAt }) => createdAt >= startDate);
  // Shlink's times are whole seconds, and the last one is included.
  if (endDate !== undefined) filters.push(({ createdAt }) => createdAt - (createdAt % 1000) <= endDate);
  if (query.excludeMaxVisitsReached)
    filters.push(({ maxClicks }, clicks = 0) => clicks < (maxClicks ?? Infinity));
  if (query.excludePastValidUntil) filters.push(({ expiresAt }) => now < (expiresAt ?? Infinity));
  return filters;
}

export const listShortUrls: Handler = async (call) => {
  const { app, caller, event } = call;
  const params = event.url.searchParams;
  const query = validate(listQuery, readQuery(event.url));
  if (!query.ok) return query;
  const order = orderIn(params, ORDERS, 'dateCreated-DESC');
  if (!order.ok) return order;
  const paging = pagingIn(params, 10);
  const count = paging.size ?? LIMITS.linksPerPage;
  const page = await pageOfLinks(
    app,
    caller,
    {},
    {
      skip: (paging.page - 1) * count,
      count,
      ...order.value,
      search: query.value.searchTerm,
      domain: query.value.domain === 'DEFAULT' ? defaultHost(caller) : query.value.domain,
      filters: filtersOf(params, query.value, app.clock()),
    },
  );
  if (!page.ok) return page;
  if (paging.size === null && page.value.total > count) return TOO_MANY_FOR_ALL;
  const data = (await withTotals(app, caller, page.value.links)).map((each) => toShortUrl(call, each));
  return success(json({ shortUrls: paginated(data, page.value.total, paging) }));
};
