import { formatCount, LIMITS } from '$lib/domain/limits';
import type { LinkList } from '$lib/domain/links/link-list';
import type { OwnerView } from '$lib/domain/links/responses';
import { findAccess, type AccessOptions } from '../client/access';
import { callApi } from '../client/api';
import { columns, note, plain, print, write, type OutputOptions } from '../client/output';

interface Options extends OutputOptions, AccessOptions {
  tag?: string;
  domain?: string;
  state?: string;
  health?: string;
  sort?: string;
  limit?: number;
}

const HEADER = ['Short URL', 'Clicks', 'State', 'Tags', 'Destination'];

/** Reads all pages of a search. A search may give an empty page although more follow. */
export async function* pagesOf(search: string, options: Options): AsyncIterable<OwnerView[]> {
  const access = findAccess(options);
  const { tag, domain, state, health, sort, workspace } = options;
  let left = options.limit ?? Infinity;
  for (let cursor: string | null = ''; cursor !== null && left > 0;) {
    const limit = String(Math.min(left, LIMITS.linksPerPage));
    const given = Object.entries({ search, tag, domain, state, health, sort, workspace, limit, cursor });
    const query = new URLSearchParams(given.flatMap(([name, value]) => (value ? [[name, value]] : [])));
    const page: LinkList = await callApi({ ...access, path: `/api/v1/links?${query}` });
    [cursor, left] = [page.nextCursor, left - page.links.length];
    if (page.links.length > 0) yield page.links;
  }
}

function cellsOf(link: OwnerView, count: (clicks: number) => string): string[] {
  return [link.shortUrl, count(link.clicks), link.state, link.tags.join(','), link.originalUrl].map(plain);
}

export async function list(words: string[], options: Options): Promise<void> {
  let isEmpty = true;
  for await (const links of pagesOf(words.join(' '), options)) {
    if (options.json) for (const link of links) await print(options, link, () => []);
    else if (process.stdout.isTTY) {
      const rows = links.map((link) => cellsOf(link, formatCount));
      await print(options, links, () => columns(isEmpty ? [HEADER, ...rows] : rows));
    } else await write(links.map((link) => `${cellsOf(link, String).join('\t')}\n`).join(''));
    isEmpty = false;
  }
  if (isEmpty && !options.json) note('No link was found.');
}
