import { expect, test } from 'vitest';
import type { Link } from '$lib/domain/links/link';
import { scanLinks } from '$lib/server/features/links/lists/search-links';

import { rankLinks } from '$lib/server/storage/links/lists/ranking';
import { ALL_LINKS, startOf, type Place } from '$lib/server/storage/links/lists/walk-links';
import { storedLink, storeForTest } from '../../support/redis/store';

test('a search that runs out of time resumes where it stopped, in either order', async () => {
  const store = await storeForTest();
  const links: Link[] = [];
  while (links.length < 3600) {
    const codes = Array.from({ length: 200 }, (_, index) => links.length + index);
    links.push(...(await Promise.all(codes.map((at) => storedLink(store, `é${at}`, { createdAt: at + 1 })))));
  }
  await rankLinks(
    store,
    links.slice(1, 1201).map((link) => [link, 5]),
  );
  const filter = ({ code }: Link) => ['é0', 'é600', 'é3599'].includes(code);

  for (const [sort, expected] of [
    ['newest', [['é3599', 'é600'], ['é0']]],
    ['clicks', [['é600', 'é3599'], ['é0']]],
  ] as const) {
    const pages: string[][] = [];
    for (let after: Place | null = startOf(sort); after !== null;) {
      const found = await scanLinks(
        store,
        { scope: ALL_LINKS, sort, limit: 50, filter, after },
        () => Infinity,
      );
      pages.push(found.links.map(({ code }) => code));
      expect(found.isComplete).toBe(found.next === null);
      after = found.next;
    }
    expect(pages).toEqual(expected);
  }
});
