import { z } from 'zod';
import { codeInShortUrl } from '$lib/server/formats/links/values';
import { originIn, type ListedLink, type OldShortener, type Pulling } from './source';

const LINKS_PER_PAGE = 2000;

const row = z.object({
  shorturl: z.string(),
  url: z.string(),
  title: z.string().nullish(),
  timestamp: z.string().nullish(),
  clicks: z.coerce.number(),
});
const stats = z.object({
  links: z.record(z.string(), row).default({}),
  stats: z.object({ total_links: z.coerce.number() }),
});

/** Reads one page of links. The key goes in the body, and so into no log. */
async function readPage(
  { server, key, originOf }: Pulling,
  start: number,
  limit: number,
): Promise<ListedLink[]> {
  const body = `action=stats&format=json&filter=last&start=${start}&limit=${limit}&signature=${encodeURIComponent(key)}`;
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const page = await server.read({ path: '/yourls-api.php', method: 'POST', headers, body }, stats);
  const folder = `${new URL(server.address).pathname.slice(1)}/`;
  return Object.values(page.links).map(({ shorturl, url, title, timestamp, clicks }) => {
    const path = codeInShortUrl(shorturl);
    const code = path.startsWith(folder) ? path.slice(folder.length) : path;
    return {
      link: {
        type: 'link',
        origin: originOf(originIn(shorturl), true),
        code,
        url,
        title,
        createdAt: timestamp,
        clicks,
      },
      total: page.stats.total_links,
    };
  });
}

export const yourls: OldShortener = {
  async *links(pulling) {
    const codes = new Set<string>();
    let total = 1;
    for (let start = 0; start < total; start += LINKS_PER_PAGE) {
      const page = await readPage(pulling, start, LINKS_PER_PAGE);
      total = page[0]?.total ?? start;
      for (const { link } of page) codes.add(link.code);
      yield* page;
    }
    // Links of the same second have no fixed order, so pages can overlap and miss some. One long page cannot.
    if (codes.size < total) yield* await readPage(pulling, 0, total + LINKS_PER_PAGE);
  },
  note: 'YOURLS’s API gives each link’s total only. For days, countries and referrers, import a dump of its database too.',
};
