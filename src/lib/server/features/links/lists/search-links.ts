import type { Link } from '$lib/domain/links/link';
import { BAD_CURSOR, type LinkSort } from '$lib/domain/links/link-list';
import { failure, success } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { managing } from '../../../operations/managing';
import { countInScope, startOf, stepFrom, type Place } from '../../../storage/links/lists/walk-links';
import { readClicks } from '../../../storage/links/read-links';
import type { Store } from '../../../storage/store';
import { operation } from '../../operation';
import { findLink } from '../find-link';
import { linkFilter, searchedLink, type LinkFilter } from './link-filter';
import { sortLinks, type Found, type Scan } from './sort-links';
import { toOwnerView } from '../views';

/** Few enough that neither Redis nor the event loop is held for more than a few milliseconds. */
const STEP_LINKS = 500;
/** These are taken whatever the time, so that a busy machine gives the same answers for a small store. */
const LEAST_STEPS = 6;
/** How long to look for a page's links, and until when a full page goes on counting matches. */
const BUDGET_MS = { page: 25, search: 1200, count: 250 };

interface Cursor {
  place: Place;
  /** The matches on the pages before. */
  seen: number;
}

function encodeCursor(sort: LinkSort, { place, seen }: Cursor): string {
  return Buffer.from(`${sort}:${seen}:${place.clicks}:${place.entry}`).toString('base64url');
}

function decodeCursor(sort: LinkSort, text: string | undefined): Cursor | null {
  if (text === undefined) return { place: startOf(sort), seen: 0 };
  const parts = /^(\w+):(\d{1,12}):(\d{1,16}):(.*)$/.exec(Buffer.from(text, 'base64url').toString());
  if (parts?.[1] !== sort) return null;
  return { seen: Number(parts[2]), place: { clicks: Number(parts[3]), entry: parts[4] ?? '' } };
}

/** Walks until the page is full and one more link shows that it is not the last, or until time is up. */
export async function scanLinks(store: Store, scan: Scan<LinkSort>, elapsedMs: () => number): Promise<Found> {
  const { sort, limit, filter } = scan;
  const links: Link[] = [];
  let [matches, last] = [0, scan.after];
  for (let steps = 1, place = scan.after; ; steps++) {
    const size = filter || steps > 1 ? STEP_LINKS : Math.min(limit + 1, STEP_LINKS);
    const { items, next } = await stepFrom(store, scan.scope, sort, place, size);
    const limited = filter ? items.filter(({ link }) => link.maxClicks !== null) : [];
    const clicks = new Map(
      await Promise.all(
        limited.map(async ({ link }) => [link, await readClicks(store, refOf(link))] as const),
      ),
    );
    for (const item of items) {
      if ((filter && !filter(item.link, clicks.get(item.link))) || ++matches > limit) continue;
      links.push(item.link);
      last = item.place;
    }
    const hasMore = matches > limit;
    const budgetMs = BUDGET_MS[filter ? (hasMore ? 'count' : 'search') : 'page'];
    if (next === null || (hasMore && !filter) || (steps >= LEAST_STEPS && elapsedMs() > budgetMs)) {
      return { links, matches, isComplete: next === null, next: hasMore ? last : next };
    }
    place = next;
  }
}

/** A page of the caller's workspace, or for the admin of all links. */
export const listLinks = operation(managing.routes.listLinks, async (services, caller, { input }) => {
  const { store } = services;
  const { sort, limit, tag, search = '' } = input;
  const scope = { workspace: caller.workspace, tag };
  const cursor = decodeCursor(sort, input.cursor);
  if (cursor === null) return failure('invalid_input', BAD_CURSOR, 'cursor');

  const pasted = await searchedLink(services, caller, search);
  // The scope holds only the tag's links, but the ranking and a look-up by code do not.
  const matches = linkFilter(
    services,
    caller,
    { ...input, tag: search || sort === 'clicks' ? tag : undefined },
    pasted,
  );
  // The link with this very code is read by its key, heads the first page, and is left out of the walk.
  const named = search ? await findLink(services, { ...caller, ...pasted }, pasted?.code ?? search) : null;
  const isShown =
    named &&
    (scope.workspace === null || named.workspace === scope.workspace) &&
    matches?.(named, await readClicks(store, refOf(named)));
  const first = isShown && input.cursor === undefined ? [named] : [];
  const filter: LinkFilter | null =
    matches && ((link, clicks) => link.id !== named?.id && matches(link, clicks));
  const startMs = performance.now();
  const scan = { scope, sort, limit: limit - first.length, filter, after: cursor.place };
  const read =
    sort === 'title' || sort === 'last_click'
      ? await sortLinks(services, { ...scan, sort })
      : success(await scanLinks(store, scan, () => performance.now() - startMs));
  if (!read.ok) return read;
  const found = read.value;
  const links = await Promise.all(
    [...first, ...found.links].map(async (link) =>
      toOwnerView(services, caller, link, await readClicks(store, refOf(link))),
    ),
  );
  return success({
    links,
    total: filter ? cursor.seen + first.length + found.matches : await countInScope(store, scope),
    totalIsExact: !filter || found.isComplete,
    nextCursor: found.next && encodeCursor(sort, { place: found.next, seen: cursor.seen + links.length }),
  });
});
