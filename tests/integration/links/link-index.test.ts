import { expect, it } from 'vitest';
import { EXPIRY_GRACE_MS } from '$lib/domain/links/link';
import { replaceLink } from '$lib/server/storage/links/links';
import { addToIndex, countLinks, sweepIndex } from '$lib/server/storage/links/lists/link-index';
import { ALL_LINKS, allLinks } from '$lib/server/storage/links/lists/walk-links';
import { readStoredLink } from '$lib/server/storage/links/read-links';
import type { Store } from '$lib/server/storage/store';
import { storedLink, storeForTest } from '../../support/redis/store';

async function listedCodes(store: Store): Promise<string[]> {
  const codes = [];
  for await (const page of allLinks(store, ALL_LINKS, 2)) codes.push(...page.map(({ code }) => code));
  return codes;
}

it('lists each link once, newest first, also among equal times', async () => {
  const store = await storeForTest();
  for (const code of ['a', 'b', 'c', 'd']) await storedLink(store, code, { createdAt: 5000 });
  await storedLink(store, 'new', { createdAt: Date.now() });
  await expect(storedLink(store, 'a', { createdAt: 5000 })).rejects.toThrow('taken');
  await expect(storedLink(store, 'b')).rejects.toThrow('taken');
  expect(await countLinks(store)).toBe(5);
  expect(await listedCodes(store)).toEqual(['new', 'd', 'c', 'b', 'a']);
});

it('removes an entry that a crash left without its link', async () => {
  const store = await storeForTest();
  await addToIndex(store, { ...(await storedLink(store, 'real')), code: 'orphan' });
  expect(await listedCodes(store)).toEqual(['real']);
  expect(await countLinks(store)).toBe(1);
});

it('sweeps what a TTL removed, remembers a locked code, and keeps a link that was extended', async () => {
  const store = await storeForTest();
  const soon = Date.now() + 60_000;
  await storedLink(store, 'purged', { expiresAt: 1000 });
  await storedLink(store, 'locked', { expiresAt: 1000, locked: true });
  const extended = await storedLink(store, 'extended', { expiresAt: soon });
  await replaceLink(
    store,
    (await readStoredLink(store, 'extended'))!,
    { ...extended, expiresAt: null },
    null,
  );

  await sweepIndex(store, soon + EXPIRY_GRACE_MS);
  expect(await countLinks(store)).toBe(1);
  expect(await store.redis.command('ZCARD', store.keys.expiring)).toBe(0);
  expect(await store.redis.command('ZRANGE', store.keys.retired, '0', '-1')).toEqual(['locked']);
});
