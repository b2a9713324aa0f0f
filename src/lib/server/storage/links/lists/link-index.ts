// The index lies in another cluster slot than the links, so no script can change both. An entry is added
// before its link and removed after it, and whoever meets an entry without a link repairs it.
import { EXPIRY_GRACE_MS, graceEnd, purgeAt, type Link } from '$lib/domain/links/link';
import { parseRef } from '$lib/domain/urls/ref';
import { systemClock } from '../../../platform/clock';
import { noteEnds, noteRetired } from './gone-links';
import {
  changeMembers,
  indexedFieldsOf,
  indexEntry,
  refIn,
  membersOf,
  type IndexedFields,
  type ListMember,
} from './index-entries';
import { lookAlikeMembers } from './look-alikes';
import { updateRanking } from './ranking';
import { readLinks } from '../read-links';
import type { Store } from '../../store';
import { nestedMembers } from './nested';

const PAGE_SIZE = 500;

export async function linksOf(store: Store, entries: string[]): Promise<(Link | null)[]> {
  const links = await readLinks(store, entries.map(refIn));
  return links.map((link, index) => (link !== null && indexEntry(link) === entries[index] ? link : null));
}

export async function addToIndex(store: Store, ...links: Link[]): Promise<void> {
  const { redis, keys } = store;
  const expiring = links.filter(({ expiresAt }) => expiresAt !== null);
  const indexed = expiring
    .filter(({ workspace, tags, health }) => workspace !== null || tags.length > 0 || health !== null)
    .map(indexedFieldsOf);
  await Promise.all([
    changeMembers(
      store,
      'ZADD',
      links.flatMap((link) => [
        ...membersOf(keys, indexedFieldsOf(link)),
        ...lookAlikeMembers(keys, link),
        ...nestedMembers(keys, link),
      ]),
    ),
    // A mark that is early is moved by the sweep. One that is late would leave the total too high.
    expiring.length > 0 &&
      redis.command(
        'ZADD',
        keys.expiring,
        'LT',
        ...expiring.flatMap((link) => [String(graceEnd(link)), indexEntry(link)]),
      ),
    indexed.length > 0 &&
      redis.command(
        'HSET',
        keys.expiringFields,
        ...indexed.flatMap((fields) => [fields.entry, JSON.stringify(fields)]),
      ),
  ]);
}

/** Notes when those of these links that had clicks ended: at their expiry, or now. */
async function noteVisited(store: Store, entries: string[], workspaces: (string | null)[]): Promise<void> {
  const [clicks = [], purges = []] = await Promise.all(
    [store.keys.ranking, store.keys.expiring].map((key) =>
      store.redis.command<(string | null)[]>('ZMSCORE', key, ...entries),
    ),
  );
  const endOf = (index: number): number =>
    Math.min(Number(purges[index] ?? Infinity) - EXPIRY_GRACE_MS, systemClock());
  await noteEnds(
    store,
    entries.flatMap((entry, index) =>
      clicks[index]
        ? {
            ref: refIn(entry),
            workspace: workspaces[index] ?? null,
            at: endOf(index),
            clicks: Number(clicks[index]),
          }
        : [],
    ),
  );
}

/** Notes what outlives these links, and returns the list members and indexed fields to remove with them. */
async function closeOrphans(
  store: Store,
  entries: string[],
): Promise<{ members: ListMember[]; indexed: IndexedFields[] }> {
  const { redis, keys } = store;
  if (entries.length === 0) return { members: [], indexed: [] };
  const refs = entries.map(refIn);
  const [tombstones, reservations, savedFields] = await Promise.all([
    redis.getMany(refs.map(keys.tombstone)),
    redis.getMany(refs.map(keys.reservation)),
    redis.command<(string | null)[]>('HMGET', keys.expiringFields, ...entries),
  ]);
  const isRetired = (index: number): boolean => Boolean(tombstones[index] ?? reservations[index]);
  const retired = refs.flatMap((ref, index) =>
    isRetired(index) ? { ref, workspace: reservations[index] ?? null } : [],
  );
  await Promise.all([noteRetired(store, retired, systemClock()), noteVisited(store, entries, reservations)]);
  await updateRanking(store, null, new Map(entries.map((entry) => [entry, 0])));
  return {
    members: [
      ...refs.filter((_, index) => !isRetired(index)).flatMap((ref) => lookAlikeMembers(keys, parseRef(ref))),
      ...refs.flatMap((ref) => nestedMembers(keys, parseRef(ref))),
      ...entries.map((entry): ListMember => [keys.expiring, entry]),
    ],
    indexed: savedFields.flatMap((json) => (json ? (JSON.parse(json) as IndexedFields) : [])),
  };
}

/** Checks these entries against their links, and removes each from the lists in which it no longer belongs. */
export async function repairIndex(store: Store, suspect: IndexedFields[]): Promise<void> {
  const { redis, keys } = store;
  if (suspect.length === 0) return;
  const entries = suspect.map(({ entry }) => entry);
  const current = new Map(
    (await linksOf(store, entries)).flatMap((link) =>
      link ? [[indexEntry(link), indexedFieldsOf(link)]] : [],
    ),
  );
  const closed = await closeOrphans(
    store,
    entries.filter((entry) => !current.has(entry)),
  );
  const indexed = [...suspect, ...closed.indexed];

  const moved = indexed.filter(
    ({ entry, workspace }) => workspace !== null && workspace !== current.get(entry)?.workspace,
  );
  await Promise.all(
    moved.map(({ entry, workspace }) => updateRanking(store, workspace, new Map([[entry, 0]]))),
  );
  const valid = new Set([...current.values()].flatMap((fields) => membersOf(keys, fields)).map(String));
  const stale = [...closed.members, ...indexed.flatMap((fields) => membersOf(keys, fields))].filter(
    (member) => !valid.has(String(member)),
  );
  await changeMembers(store, 'ZREM', stale);
  if (closed.indexed.length > 0)
    await redis.command('HDEL', keys.expiringFields, ...closed.indexed.map(({ entry }) => entry));
  // A link that was being stored meanwhile gets its entries back.
  await addToIndex(store, ...(await readLinks(store, entries.map(refIn))).filter((link) => link !== null));
}

/** Repairs a page of the entries whose links should have expired by now, and says whether more are due. */
export async function sweepIndex(store: Store, now: number): Promise<boolean> {
  const { redis, keys } = store;
  const range = ['-inf', String(now), 'BYSCORE', 'LIMIT', '0', String(PAGE_SIZE)];
  const entries = await redis.command<string[]>('ZRANGE', keys.expiring, ...range);
  const links = await linksOf(store, entries);
  await repairIndex(
    store,
    entries.flatMap((entry, index) => (links[index] ? [] : { entry, workspace: null, tags: [] })),
  );
  const survivors = links.filter((link) => link !== null);
  await Promise.all(
    survivors.map((link) => {
      const due = graceEnd(link);
      return due === null || (purgeAt(link) === null && due <= now)
        ? Promise.all([
            redis.command('ZREM', keys.expiring, indexEntry(link)),
            redis.command('HDEL', keys.expiringFields, indexEntry(link)),
          ])
        : redis.command('ZADD', keys.expiring, String(Math.max(due, now + 1)), indexEntry(link));
    }),
  );
  return entries.length === PAGE_SIZE;
}

/** The links whose last check found them broken, of a workspace or of the server. */
export function countBroken({ redis, keys }: Store, workspace: string | null): Promise<number> {
  return redis.command('ZCARD', keys.lists(workspace).broken);
}

export function countLinks({ redis, keys }: Store): Promise<number> {
  return redis.command('ZCARD', keys.index);
}
