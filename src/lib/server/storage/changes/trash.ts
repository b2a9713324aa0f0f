// A link in the trash keeps its keys under other names, in its own slot. The list of the trash lies in another slot, so
// an entry is added before its link and removed after it, and readers pass over an entry without a link.
import type { TrashEntry } from '$lib/domain/changes/trash';
import { LIMITS } from '$lib/domain/limits';
import { keepsItsCode, type Link } from '$lib/domain/links/link';
import { foldCode } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { randomCode } from '../../platform/secrets/tokens';
import { ownKeys } from '../keys';
import { lifetimeArguments, removeLink } from '../links/links';
import { readEnded } from '../links/lists/ended';
import { indexedFieldsOf, timeDigits } from '../links/lists/index-entries';
import { addToIndex, repairIndex } from '../links/lists/link-index';
import { rankLinks } from '../links/lists/ranking';
import { keepExpiringCodes } from '../links/lists/retired';
import { haveSpellings, spellingOf } from '../links/look-up';
import { readClicks, readStoredLink, type StoredLink } from '../links/read-links';
import { script, under } from '../redis/redis';
import { queueMerges } from '../statistics/merge';
import type { Store } from '../store';
import addToTrashSource from './add-to-trash.lua?raw';
import restoreLinkSource from './restore-link.lua?raw';

const ADD_TO_TRASH = script(addToTrashSource);
const RESTORE_LINK = script(restoreLinkSource);

/** The headings in the index for all entries, and for those without a workspace. */
const [ALL, NO_WORKSPACE] = ['*', '-'];

export interface Trashed {
  entry: TrashEntry;
  link: Link;
}

/** The store in which any reader of links finds the one that is in the trash under this id. */
export function inTrash(store: Store, id: string): Store {
  return { ...store, keys: store.keys.inTrash(id) };
}

function membersOf({ id, workspace }: TrashEntry): string[] {
  return [`${ALL}\n${id}`, `${workspace ?? NO_WORKSPACE}\n${id}`];
}

export async function putTrashEntry({ redis, keys }: Store, entry: TrashEntry): Promise<void> {
  await redis.run(
    ADD_TO_TRASH,
    [keys.trash, keys.trashIndex],
    [entry.id, JSON.stringify(entry), ...membersOf(entry)],
  );
}

async function readEntries({ redis, keys }: Store, ids: string[]): Promise<TrashEntry[]> {
  const texts = ids.length === 0 ? [] : await redis.command<(string | null)[]>('HMGET', keys.trash, ...ids);
  return texts.flatMap((text) => (text ? (JSON.parse(text) as TrashEntry) : []));
}

async function readRange(
  store: Store,
  from: string,
  to: string,
  count: number,
  ...flags: string[]
): Promise<TrashEntry[]> {
  const range = [from, to, 'BYLEX', ...flags, 'LIMIT', '0', String(count)];
  const members = await store.redis.command<string[]>('ZRANGE', store.keys.trashIndex, ...range);
  return readEntries(
    store,
    members.map((member) => member.slice(member.indexOf('\n') + 1)),
  );
}

/** A page of a workspace's entries, or with null of all, newest first. `after` is the last id of the page before. */
export function readTrashPage(store: Store, workspace: string | null, after?: string): Promise<TrashEntry[]> {
  const heading = workspace ?? ALL;
  const [min, max] = under(heading);
  return readRange(store, after ? `(${heading}\n${after}` : max, min, LIMITS.trashPage, 'REV');
}

/** A page of the oldest entries of all, as far as they were deleted up to this time. */
export function readOldestTrash(store: Store, until: number): Promise<TrashEntry[]> {
  return readRange(store, under(ALL)[0], `(${ALL}\n${timeDigits(until + 1)}`, LIMITS.trashPage);
}

export async function withLinks(store: Store, entries: TrashEntry[]): Promise<Trashed[]> {
  const stored = await Promise.all(entries.map(({ id, ref }) => readStoredLink(inTrash(store, id), ref)));
  return entries.flatMap((entry, index) => (stored[index] ? { entry, link: stored[index].link } : []));
}

export async function readTrashed(store: Store, id: string): Promise<Trashed | undefined> {
  return (await withLinks(store, await readEntries(store, [id])))[0];
}

/** Removes entries with whatever is left of their links. */
export async function purgeTrash({ redis, keys }: Store, entries: TrashEntry[]): Promise<void> {
  if (entries.length === 0) return;
  await Promise.all(
    entries.map(({ id, ref }) => {
      const kept = keys.inTrash(id);
      // A link that came from a backup may have a tombstone and a spelling here.
      return redis.command('DEL', kept.tombstone(ref), kept.spelling(ref), ...ownKeys(kept, ref));
    }),
  );
  await Promise.all([
    redis.command('ZREM', keys.trashIndex, ...entries.flatMap(membersOf)),
    redis.command('HDEL', keys.trash, ...entries.map(({ id }) => id)),
  ]);
}

/** Removes the oldest entries that a workspace has beyond `max`. */
async function trimTrash(store: Store, workspace: string | null, max: number): Promise<void> {
  const range = under(workspace ?? NO_WORKSPACE);
  const excess = (await store.redis.command<number>('ZLEXCOUNT', store.keys.trashIndex, ...range)) - max;
  if (excess > 0)
    await purgeTrash(store, await readRange(store, ...range, Math.min(excess, LIMITS.trashPage)));
}

/** Like `removeLink`, but the link goes to the trash. */
export async function trashLink(
  store: Store,
  stored: StoredLink,
  deletedAt: number,
  deletedBy: string,
): Promise<{ clicks: number | null; trashId: string }> {
  const { link } = stored;
  const [id, ref] = [timeDigits(deletedAt) + randomCode(8), refOf(link)];
  const [[anyCase = false], endBefore] = await Promise.all([
    haveSpellings(store, [link]),
    readEnded(store, ref),
  ]);
  const entry = {
    id,
    ref,
    workspace: link.workspace,
    deletedAt,
    deletedBy,
    anyCase,
    endBefore,
    endAfter: endBefore,
  };
  await putTrashEntry(store, entry);
  const clicks = await removeLink(store, stored, id);
  if (clicks === null) await purgeTrash(store, [entry]);
  else if (clicks > 0) await putTrashEntry(store, { ...entry, endAfter: await readEnded(store, ref) });
  await trimTrash(store, link.workspace, LIMITS.trashLinks);
  return { clicks, trashId: id };
}

/** Takes back the note that the link ended, so that its preview does not call it a later link. Another link's stays. */
async function forgetEnd(store: Store, { ref, endBefore, endAfter }: TrashEntry): Promise<void> {
  const { redis, keys } = store;
  if (endAfter === endBefore || (await readEnded(store, ref)) !== endAfter) return;
  if (endBefore !== null)
    return void (await redis.command('HSET', keys.ended, foldCode(ref), String(endBefore)));
  await redis.command('HDEL', keys.ended, foldCode(ref));
  await redis.command('ZREM', keys.endedQueue, foldCode(ref));
}

/** Brings a link back and gives its clicks. With `takesAny`, it also takes a code that is kept for another workspace. */
export async function untrashLink(
  store: Store,
  { entry, link }: Trashed,
  takesAny: boolean,
  now: number,
): Promise<number | 'taken' | 'gone'> {
  const { redis, keys } = store;
  const { id, ref } = entry;
  // The index is written before and after, for the reasons in `claimCode`.
  await addToIndex(store, link);
  const outcome = await redis.run<'restored' | 'taken' | 'gone'>(
    RESTORE_LINK,
    [
      keys.tombstone(ref),
      keys.spelling(ref),
      keys.reservation(ref),
      ...ownKeys(keys, ref),
      ...ownKeys(keys.inTrash(id), ref),
    ],
    [
      ...lifetimeArguments(link),
      keepsItsCode(link) ? 'own' : '',
      spellingOf(link, entry.anyCase),
      takesAny ? 'any' : (link.workspace ?? ''),
    ],
  );
  if (outcome !== 'restored') {
    await repairIndex(store, [indexedFieldsOf(link)]);
    return outcome;
  }
  const clicks = await readClicks(store, ref);
  await Promise.all([
    addToIndex(store, link),
    keepExpiringCodes(store, [link]),
    rankLinks(store, [[link, clicks]]),
    // Its pending clicks may have lost their place in the queue.
    queueMerges(store, [ref], now),
    forgetEnd(store, entry),
    purgeTrash(store, [entry]),
  ]);
  return clicks;
}
