// Notes what outlives a link, and bounds what strangers leave behind. Only what is in a queue is ever dropped, so what a
// trusted workspace, an earlier release or a restore has left stays for good.
import { foldCode } from '$lib/domain/urls/code';
import { parseRef } from '$lib/domain/urls/ref';
import { script } from '../../redis/redis';
import type { Store } from '../../store';
import { readWorkspaces } from '../../workspaces/workspaces';
import { readHolders } from '../look-up';
import addMembersSource from './add-members.lua?raw';
import { noteEnded, readEnded, type Ended } from './ended';
import freeCodeSource from './free-code.lua?raw';
import { changeMembers } from './index-entries';
import { lookAlikeMembers } from './look-alikes';

const ADD_MEMBERS = script(addMembersSource);
const FREE_CODE = script(freeCodeSource);

const PAGE_SIZE = 500;
/** A score in the queue of ends is the clicks times this, plus the time in seconds. */
const SCORE_PER_CLICK = 1e10;
const MAX_SCORED_CLICKS = 100_000;

interface GoneLink {
  ref: string;
  workspace: string | null;
}

export type EndedLink = GoneLink & Ended & { clicks: number };

async function addMembers(
  { redis }: Store,
  key: string,
  members: [score: number, member: string][],
  ...flags: string[]
): Promise<void> {
  for (let first = 0; first < members.length; first += PAGE_SIZE)
    await redis.run(
      ADD_MEMBERS,
      [key],
      [
        ...flags,
        ...members
          .slice(first, first + PAGE_SIZE)
          .flat()
          .map(String),
      ],
    );
}

/** Splits links into those of the workspaces that are trusted now, and the others. */
async function byTrust<Item extends GoneLink>(store: Store, links: Item[]): Promise<[Item[], Item[]]> {
  const stored = await readWorkspaces(store, [...new Set(links.flatMap(({ workspace }) => workspace ?? []))]);
  const ids = new Set(stored.flatMap(({ workspace }) => (workspace.trusted ? workspace.id : [])));
  const isTrusted = ({ workspace }: Item): boolean => workspace !== null && ids.has(workspace);
  return [links.filter(isTrusted), links.filter((link) => !isTrusted(link))];
}

/** Notes when links that had visitors ended. */
export async function noteEnds(store: Store, links: EndedLink[]): Promise<void> {
  const { keys } = store;
  if (links.length === 0) return;
  const [trusted, others] = await byTrust(store, links);
  const members = others.map(({ ref, at, clicks }): [number, string] => [
    Math.min(clicks, MAX_SCORED_CLICKS) * SCORE_PER_CLICK + Math.floor(at / 1000),
    foldCode(ref),
  ]);
  // A stranger who takes a code and ends it again must not bring an earlier end nearer to being dropped.
  const earlier = await Promise.all(members.map(([, ref]) => readEnded(store, ref)));
  await addMembers(
    store,
    keys.endedQueue,
    members.filter((_, index) => !earlier[index]),
    'GT',
  );
  await addMembers(
    store,
    keys.endedQueue,
    members.filter((_, index) => earlier[index]),
    'XX',
    'GT',
  );
  await changeMembers(
    store,
    'ZREM',
    trusted.map(({ ref }) => [keys.endedQueue, foldCode(ref)]),
  );
  await noteEnded(store, links);
}

/** Lists codes that have a tombstone, or a reservation by their `workspace`. */
export async function noteRetired(store: Store, links: GoneLink[], now: number): Promise<void> {
  const { keys } = store;
  const memberOf = ({ ref, workspace }: GoneLink): string => `${workspace}\n${ref}`;
  await addMembers(
    store,
    keys.retired,
    links.map(({ ref }) => [0, ref]),
  );
  const [trusted, others] = await byTrust(
    store,
    links.filter(({ workspace }) => workspace !== null),
  );
  await addMembers(
    store,
    keys.reservedQueue,
    others.map((link) => [now, memberOf(link)]),
  );
  await changeMembers(
    store,
    'ZREM',
    trusted.map((link) => [keys.reservedQueue, memberOf(link)]),
  );
}

/** A page of the lowest members, as far as the queue has more than `max`. */
async function readExcess({ redis }: Store, queue: string, max: number): Promise<string[]> {
  const count = Math.min(PAGE_SIZE, (await redis.command<number>('ZCARD', queue)) - max);
  return count > 0 ? redis.command('ZRANGE', queue, '0', String(count - 1)) : [];
}

/** Frees a page of the oldest codes that untrusted workspaces have reserved beyond `max`, and says whether there were any. */
export async function trimReserved(store: Store, max: number): Promise<boolean> {
  const { redis, keys } = store;
  const members = await readExcess(store, keys.reservedQueue, max);
  const links = members.map((member) => {
    const [workspace = '', ref = ''] = member.split('\n');
    return { ref, workspace };
  });
  // A workspace that has been trusted since keeps its codes.
  const [, untrusted] = await byTrust(store, links);
  const freed = await Promise.all(
    untrusted.map(({ ref, workspace }) =>
      redis.run<number>(FREE_CODE, [keys.reservation(ref), keys.link(ref), keys.tombstone(ref)], [workspace]),
    ),
  );
  await changeMembers(
    store,
    'ZREM',
    untrusted
      .filter((_, index) => freed[index] === 1)
      .flatMap(({ ref }) => [[keys.retired, ref], ...lookAlikeMembers(keys, parseRef(ref))]),
  );
  await changeMembers(
    store,
    'ZREM',
    members.map((member) => [keys.reservedQueue, member]),
  );
  return members.length > 0;
}

/** Forgets a page of the ends beyond `max` that had the fewest clicks, and says whether it forgot any. */
export async function trimEnded(store: Store, max: number): Promise<boolean> {
  const { redis, keys } = store;
  const refs = await readExcess(store, keys.endedQueue, max);
  const holders = await Promise.all(
    refs.map(parseRef).map(async ({ ownDomain, code }) => (await readHolders(store, ownDomain, [code]))[0]),
  );
  // The preview of a link that has the code now shows the end, so that one goes to the back of the queue.
  const shown = new Set(refs.filter((_, index) => holders[index] && holders[index] !== 'retired'));
  const last = (MAX_SCORED_CLICKS + 1) * SCORE_PER_CLICK;
  await addMembers(
    store,
    keys.endedQueue,
    [...shown].map((ref) => [last, ref]),
    'XX',
  );
  const dropped = refs.filter((ref) => !shown.has(ref));
  if (dropped.length === 0) return false;
  await redis.command('HDEL', keys.ended, ...dropped);
  await redis.command('ZREM', keys.endedQueue, ...dropped);
  return true;
}

export function countRetired({ redis, keys }: Store): Promise<number> {
  return redis.command('ZCARD', keys.retired);
}

export function countEnded({ redis, keys }: Store): Promise<number> {
  return redis.command('HLEN', keys.ended);
}
