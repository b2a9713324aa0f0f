import { expect, it } from 'vitest';
import type { Link } from '$lib/domain/links/link';
import { removeLink } from '$lib/server/storage/links/links';
import { allEnded, noteEnded } from '$lib/server/storage/links/lists/ended';
import { trimEnded, trimReserved } from '$lib/server/storage/links/lists/gone-links';
import { keepCode, readReservations, retiredCodes } from '$lib/server/storage/links/lists/retired';
import { haveTombstones, readStoredLink } from '$lib/server/storage/links/read-links';
import type { Store } from '$lib/server/storage/store';
import { putWorkspace, readWorkspaces } from '$lib/server/storage/workspaces/workspaces';
import { redisForTest, storedLink, storeForTest } from '../../support/redis/store';

async function setTrust(store: Store, id: string, trusted: boolean): Promise<void> {
  const [before = null] = await readWorkspaces(store, [id]);
  await putWorkspace(
    store,
    { id, name: id, zone: null, createdAt: 0, trusted, keys: [], members: [] },
    before,
  );
}

async function makeAndDelete(store: Store, code: string, fields: Partial<Link> = {}, clicks = 0) {
  await storedLink(store, code, fields);
  await store.redis.command('HSET', store.keys.part('statistics', code), 'c', String(clicks));
  await removeLink(store, (await readStoredLink(store, code))!);
}

async function all<Item>(pages: AsyncGenerator<Item[]>): Promise<Item[]> {
  const items = [];
  for await (const page of pages) items.push(...page);
  return items;
}

const endedCodes = async (store: Store) => (await all(allEnded(store))).map(({ ref }) => ref).sort();

it('frees the oldest codes of untrusted workspaces, and leaves nothing of them', async () => {
  const store = await storeForTest((await redisForTest()).url, 'shrink');
  await setTrust(store, 'stranger', false);
  for (const code of ['Inn', 'later']) await makeAndDelete(store, code, { workspace: 'stranger' });

  while (await trimReserved(store, 1));
  expect(await readReservations(store, ['Inn', 'later'])).toEqual([null, 'stranger']);
  while (await trimReserved(store, 0));
  expect((await store.redis.serverCommand<string[]>('KEYS', '*')).sort()).toEqual([
    'shrink:format',
    'shrink:workspaces',
  ]);
});

it('never frees a code that was locked, banned, restored, or a trusted workspace’s then or now', async () => {
  const store = await storeForTest();
  for (const id of ['stranger', 'promoted']) await setTrust(store, id, false);
  for (const id of ['team', 'demoted']) await setTrust(store, id, true);
  for (const id of ['stranger', 'promoted', 'team', 'demoted'])
    await makeAndDelete(store, id, { workspace: id });
  await makeAndDelete(store, 'locked', { workspace: 'stranger', locked: true });
  await makeAndDelete(store, 'banned', { workspace: 'stranger', banned: true });
  await keepCode(store, 'restored', 'stranger');
  await setTrust(store, 'promoted', true);
  await setTrust(store, 'demoted', false);

  while (await trimReserved(store, 0));
  expect(await all(retiredCodes(store))).toEqual([
    'banned',
    'demoted',
    'locked',
    'promoted',
    'restored',
    'team',
  ]);
  expect(await readReservations(store, ['stranger', 'promoted', 'team', 'demoted', 'restored'])).toEqual([
    null,
    'promoted',
    'team',
    'demoted',
    'stranger',
  ]);
  expect(await haveTombstones(store, ['locked', 'banned'])).toEqual([true, true]);
});

it('forgets the ends with the fewest clicks, but none of a trusted workspace, of a restore, or that a preview shows', async () => {
  const store = await storeForTest();
  await setTrust(store, 'team', true);
  await makeAndDelete(store, 'team', { workspace: 'team' }, 1);
  await makeAndDelete(store, 'printed', {}, 500);
  await makeAndDelete(store, 'retaken', {}, 1);
  await storedLink(store, 'retaken');
  await noteEnded(store, [{ ref: 'restored', at: 1000 }]);
  // Ending these two again does not make them any easier to push out.
  for (const code of ['printed', 'restored', 'flood1', 'flood2', 'flood3'])
    await makeAndDelete(store, code, {}, 2);

  while (await trimEnded(store, 2));
  expect(await endedCodes(store)).toEqual(['printed', 'restored', 'retaken', 'team']);
  while (await trimEnded(store, 0));
  expect(await endedCodes(store)).toEqual(['restored', 'retaken', 'team']);
});
