import { z } from 'zod';
import type { PulledLink, PullLine } from '$lib/domain/transfer/pull';
import { fromShlink, shlinkRules, type ShlinkRules } from '$lib/domain/transfer/shlink-rules';
import { isBot } from '$lib/server/platform/bots';
import { CommandError } from '../client/errors';
import { originIn, type OldShortener, type Pulling } from './source';

const LINKS_PER_PAGE = 500;
const VISITS_PER_PAGE = 5000;

const text = z.string().nullish();
const pagination = z.object({ pagesCount: z.number(), totalItems: z.number() });

const shortUrl = z.object({
  shortCode: z.string(),
  shortUrl: z.string(),
  longUrl: z.string(),
  domain: text,
  title: text,
  dateCreated: text,
  tags: z.array(z.string()),
  forwardQuery: z.boolean().default(true),
  // Shlink 3.5 to 3.7 have these in place of rules.
  deviceLongUrls: z.record(z.string(), text).nullish(),
  // Shlink 3 has neither rules nor, at first, a summary.
  hasRedirectRules: z.boolean().optional(),
  visitsCount: z.number().optional(),
  visitsSummary: z.object({ total: z.number(), nonBots: z.number() }).optional(),
  meta: z.object({ validSince: text, validUntil: text, maxVisits: z.number().nullish() }),
});
const visit = z.object({
  date: z.string(),
  referer: text,
  userAgent: text,
  potentialBot: z.boolean().default(false),
  visitLocation: z.object({ countryCode: text }).nullish(),
});
const redirects = z.object({
  baseUrlRedirect: text,
  regular404Redirect: text,
  invalidShortUrlRedirect: text,
});

const ANSWERS = {
  links: z.object({ shortUrls: z.object({ data: z.array(shortUrl), pagination }) }),
  visits: z.object({ visits: z.object({ data: z.array(visit), pagination }) }),
  rules: shlinkRules,
  domains: z.object({
    domains: z.object({
      data: z.array(z.object({ domain: z.string(), isDefault: z.boolean(), redirects })),
      defaultRedirects: redirects.optional(),
    }),
  }),
  health: z.object({ version: z.string() }),
};

function call<T>({ server, key }: Pulling, path: string, shape: z.ZodType<T>): Promise<T> {
  return server.read({ path: `/rest/${path}`, headers: { 'x-api-key': key } }, shape);
}

/**
 * Converts Shlink's rules. One with an unknown condition is left out, since without it the rule would match other
 * visitors.
 */
function addRules(link: PulledLink, { redirectRules }: ShlinkRules): void {
  link.rules = [];
  for (const { longUrl, conditions } of redirectRules) {
    const when = Object.fromEntries(conditions.map(fromShlink).filter((entry) => entry !== null));
    if (Object.keys(when).length === conditions.length) link.rules.push({ when, url: longUrl });
    else
      link.note =
        'A rule was left out. Shrink has no condition on an address, a city or a browser, and one of each kind in a rule.';
  }
}

/**
 * Reads a link's visits. Shlink lists them newest first and new ones shift the pages, so they are numbered from the
 * oldest. A bot that Shlink took for a person leaves the link's total, unless that counts towards a limit.
 */
async function* visitsOf(
  pulling: Pulling,
  path: (page: string) => string,
  link: PulledLink,
): AsyncIterable<PullLine> {
  const { origin, code } = link;
  for (let page = 1, pages = 1, lowest = Infinity; page <= pages; page++) {
    const { visits } = await call(
      pulling,
      path(`page=${page}&itemsPerPage=${VISITS_PER_PAGE}`),
      ANSWERS.visits,
    );
    pages = visits.data.length > 0 ? visits.pagination.pagesCount : 0;
    for (const [index, { date, referer, userAgent, visitLocation, potentialBot }] of visits.data.entries()) {
      const [number, at] = [
        visits.pagination.totalItems - (page - 1) * VISITS_PER_PAGE - index,
        Date.parse(date),
      ];
      if (number >= lowest || Number.isNaN(at)) continue;
      lowest = number;
      const referrer = URL.parse(referer ?? '')?.host;
      // Shlink can be set to keep no user agents, so a missing one says nothing.
      const isMissedBot = !potentialBot && Boolean(userAgent) && isBot(userAgent ?? '');
      if (isMissedBot && link.clicks && !link.maxClicks) link.clicks--;
      yield {
        type: 'visits',
        origin,
        code,
        at,
        referrer: referrer ? `https://${referrer}` : '',
        country: visitLocation?.countryCode ?? '',
        count: 1,
        isBot: potentialBot || isMissedBot,
      };
    }
  }
}

export const shlink: OldShortener = {
  async *links(pulling) {
    const { version } = await call(pulling, 'health', ANSWERS.health);
    const [major = NaN, minor = 0] = version.split('.').map(Number);
    if (major < 3 || (major === 3 && minor < 3)) {
      const message = `This is Shlink ${version.slice(0, 20)}, and a pull needs 3.3 or later. Upgrade it, or import the CSV file that its dashboard exports.`;
      throw new CommandError(message, { reason: 'old_version' });
    }
    const mayHaveRules = major !== 3;
    for (let page = 1, pages = 1; page <= pages; page++) {
      const query = `page=${page}&itemsPerPage=${LINKS_PER_PAGE}&orderBy=shortCode-ASC`;
      const { shortUrls } = await call(pulling, `v3/short-urls?${query}`, ANSWERS.links);
      pages = shortUrls.data.length > 0 ? shortUrls.pagination.pagesCount : 0;
      for (const { meta, domain, shortCode, ...each } of shortUrls.data) {
        const { total, nonBots } = each.visitsSummary ?? { total: each.visitsCount ?? 0 };
        const link: PulledLink = {
          type: 'link',
          origin: pulling.originOf(originIn(each.shortUrl), !domain),
          code: shortCode,
          url: each.longUrl,
          title: each.title,
          tags: each.tags,
          createdAt: each.dateCreated,
          startsAt: meta.validSince,
          expiresAt: meta.validUntil,
          // Bots use up a limit there, and a link that has ended must not come back.
          clicks: meta.maxVisits ? total : (nonBots ?? total),
          maxClicks: meta.maxVisits,
          forwardQuery: each.forwardQuery,
        };
        const byDevice = Object.entries(each.deviceLongUrls ?? {}).flatMap(([matchValue, longUrl]) =>
          longUrl ? { longUrl, conditions: [{ type: 'device', matchValue }] } : [],
        );
        if (byDevice.length > 0) addRules(link, { redirectRules: byDevice });
        const pathTo = (what: string, more = ''): string =>
          `v3/short-urls/${shortCode.split('/').map(encodeURIComponent).join('/')}/${what}?${more}${domain ? `&domain=${encodeURIComponent(domain)}` : ''}`;
        yield {
          link,
          total: shortUrls.pagination.totalItems,
          async *details() {
            if (each.hasRedirectRules ?? mayHaveRules)
              addRules(link, await call(pulling, pathTo('redirect-rules'), ANSWERS.rules));
            if (total > 0) yield* visitsOf(pulling, (more) => pathTo('visits', more), link);
          },
        };
      }
    }
  },

  async *settings(pulling) {
    const { domains } = await call(pulling, 'v3/domains', ANSWERS.domains);
    const { protocol } = new URL(pulling.server.address);
    const main = domains.data.find(({ isDefault }) => isDefault)?.domain;
    const isMainSet = main === undefined || pulling.originOf(`${protocol}//${main}`, true) === null;
    for (const { domain, isDefault, redirects: own } of domains.data) {
      const origin = pulling.originOf(`${protocol}//${domain}`, isDefault);
      // Shlink looks a code that a domain lacks up in its default domain.
      if (!isDefault && isMainSet) yield { type: 'fallback_to_main', origin, url: `${protocol}//${domain}` };
      else if (!isDefault)
        yield {
          type: 'note',
          text: `Shlink also serves the links of ${main} under its other domains. Here it does not, since ${main} is not the main domain.`,
        };
      const chosen = Object.values(own).some(Boolean) ? own : domains.defaultRedirects;
      const targets = {
        home_url: chosen?.baseUrlRedirect,
        not_found_url: chosen?.invalidShortUrlRedirect ?? chosen?.regular404Redirect,
      };
      for (const type of ['home_url', 'not_found_url'] as const) {
        const url = targets[type]?.replaceAll('{DOMAIN}', domain);
        if (url?.includes('{ORIGINAL_PATH}'))
          yield {
            type: 'note',
            text: `A root or fallback of ${domain} forwards the path, which Shrink’s cannot. It was left out.`,
          };
        else if (url) yield { type, url, origin };
      }
    }
  },
};
