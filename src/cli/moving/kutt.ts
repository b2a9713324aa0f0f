import { z } from 'zod';
import { DAY_MS } from '$lib/domain/time';
import type { PulledLink, PullLine } from '$lib/domain/transfer/pull';
import { originIn, type OldShortener, type Pulling } from './source';

const LINKS_PER_PAGE = 50;

const text = z.string().nullish();
/** The admin's list is made for a page: its counts have commas, and `link` has parts. */
const row = z.object({
  id: z.string(),
  address: z.string(),
  target: z.string(),
  link: z.string().or(z.object({ url: z.string() }).transform(({ url }) => url)),
  domain: text,
  domain_id: z.number().nullish(),
  description: text,
  created_at: text,
  expire_in: text,
  password: z.boolean(),
  banned: z.coerce.boolean(),
  visit_count: z.number().or(z.string().transform((count) => Number(count.replaceAll(',', '')))),
});
const entries = z.array(z.object({ name: z.string(), value: z.number() }));
const period = z.object({
  views: z.array(z.number().nullable()),
  stats: z.object({ country: entries, referrer: entries }),
});

const ANSWERS = {
  links: z.object({ total: z.coerce.number(), data: z.array(row) }),
  stats: z.object({
    updatedAt: z.coerce.date(),
    lastMonth: period,
    lastYear: period.optional(),
    allTime: period.optional(),
  }),
  user: z.object({ domains: z.array(z.object({ address: z.string(), homepage: text })) }),
};

function call<T>({ server, key }: Pulling, path: string, shape: z.ZodType<T>): Promise<T> {
  return server.read({ path: `/api/v2/${path}`, headers: { 'x-api-key': key } }, shape);
}

/**
 * Reads a link's past clicks. Kutt counts in 24-hour periods back from now, and each goes to the day of its
 * midpoint.
 */
async function* historyOf(
  pulling: Pulling,
  id: string,
  { origin, code }: PulledLink,
): AsyncIterable<PullLine> {
  const { updatedAt, lastMonth, lastYear, allTime } = await call(
    pulling,
    `links/${encodeURIComponent(id)}/stats`,
    ANSWERS.stats,
  );
  const visits = {
    type: 'visits',
    origin,
    code,
    at: null,
    referrer: null,
    country: null,
    isBot: false,
  } as const;
  for (const [daysAgo, count] of lastMonth.views.toReversed().entries())
    if (count) yield { ...visits, at: updatedAt.getTime() - (daysAgo + 0.5) * DAY_MS, count };
  const { country, referrer } = (allTime ?? lastYear ?? lastMonth).stats;
  for (const { name, value } of country) yield { ...visits, country: name, count: value };
  for (const { name, value } of referrer) {
    const url = /^direct$/i.test(name) ? '' : `https://${name.replaceAll('[dot]', '.')}`;
    yield { ...visits, referrer: url, count: value };
  }
}

export const kutt: OldShortener = {
  async *links(pulling) {
    const { server, key } = pulling;
    const headers = { accept: 'application/json', 'x-api-key': key };
    const isAdmin = (await server.ask({ path: '/api/v2/links/admin?limit=1', headers })).status === 200;
    for (let skip = 0, total = 1; skip < total; skip += LINKS_PER_PAGE) {
      const page = await call(
        pulling,
        `links${isAdmin ? '/admin' : ''}?limit=${LINKS_PER_PAGE}&skip=${skip}`,
        ANSWERS.links,
      );
      total = page.data.length > 0 ? page.total : 0;
      for (const each of page.data) {
        const link: PulledLink = {
          type: 'link',
          origin: pulling.originOf(originIn(each.link), !(isAdmin ? each.domain_id : each.domain)),
          code: each.address,
          url: each.target,
          title: each.description,
          createdAt: each.created_at,
          expiresAt: each.expire_in,
          clicks: each.visit_count,
          password: each.password,
          banned: each.banned,
        };
        yield { link, total, details: link.clicks > 0 ? () => historyOf(pulling, each.id, link) : undefined };
      }
    }
  },

  async *settings(pulling) {
    for (const { address, homepage } of (await call(pulling, 'users', ANSWERS.user)).domains) {
      // Without a homepage of its own, a domain names the default one, without a scheme.
      if (!homepage?.includes('://')) continue;
      const origin = pulling.originOf(`https://${address}`, false);
      for (const type of ['home_url', 'not_found_url'] as const) yield { type, origin, url: homepage };
    }
  },
  note: 'Kutt’s API gives the last 30 days by day, and the last year’s countries and referrers as a whole. Older clicks are in the totals.',
};
