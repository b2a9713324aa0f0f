// Names the sorted sets that list a link, and its member in each.
import type { Link } from '$lib/domain/links/link';
import { foldCode } from '$lib/domain/urls/code';
import { parseRef, refOf } from '$lib/domain/urls/ref';
import type { Keys } from '../../keys';
import type { Store } from '../../store';

/** Nine digits in base 36 reach past the year 5000. */
const TIME_DIGITS = 9;

const REFS_PER_PAGE = 2000;

export function timeDigits(createdAt: number): string {
  return createdAt.toString(36).padStart(TIME_DIGITS, '0');
}

/** Joins the creation time and the ref. Entries sort as text, which gives exact cursors among equal times. */
export function indexEntry(link: Link): string {
  return timeDigits(link.createdAt) + refOf(link);
}

export function refIn(entry: string): string {
  return entry.slice(TIME_DIGITS);
}

/** The fields of a link that decide which lists hold it. */
export interface IndexedFields {
  entry: string;
  workspace: string | null;
  tags: readonly string[];
  isBroken?: true;
}

export function indexedFieldsOf(link: Link): IndexedFields {
  return {
    entry: indexEntry(link),
    workspace: link.workspace,
    tags: link.tags,
    isBroken: link.health?.state === 'broken' || undefined,
  };
}

export type ListMember = [key: string, member: string];

/** Normalises a tag's case. It drops line breaks, since one ends the tag in a list's member. */
export function tagHeading(tag: string): string {
  return foldCode(tag).replaceAll('\n', ' ');
}

export function membersOf(keys: Keys, { entry, workspace, tags, isBroken }: IndexedFields): ListMember[] {
  const { ownDomain } = parseRef(refIn(entry));
  const members: ListMember[] = ownDomain === null ? [] : [[keys.domainIndex(ownDomain), entry]];
  for (const lists of workspace === null ? [keys] : [keys.lists(workspace), keys]) {
    for (const tag of tags) members.push([lists.tags, `${tagHeading(tag)}\n${entry}`]);
    if (isBroken) members.push([lists.broken, entry]);
    members.push([lists.index, entry]);
  }
  return members;
}

/** Sends one command for each key. */
export function changeMembers(
  { redis }: Store,
  command: 'ZADD' | 'ZREM',
  members: ListMember[],
): Promise<unknown> {
  const argsByKey = new Map<string, string[]>();
  for (const [key, member] of members) {
    const args = command === 'ZADD' ? ['0', member] : [member];
    if (!argsByKey.get(key)?.push(...args)) argsByKey.set(key, args);
  }
  return Promise.all([...argsByKey].map(([key, args]) => redis.command(command, key, ...args)));
}

/** Every ref in an index, a page at a time, without reading the links. */
export async function* refsIn({ redis }: Store, index: string): AsyncGenerator<string[]> {
  for (let from = '-'; ;) {
    const entries = await redis.command<string[]>(
      'ZRANGE',
      index,
      from,
      '+',
      'BYLEX',
      'LIMIT',
      '0',
      String(REFS_PER_PAGE),
    );
    yield entries.map(refIn);
    if (entries.length < REFS_PER_PAGE) return;
    from = `(${entries.at(-1)}`;
  }
}

/** How many of a workspace's links are on each own domain, and under null how many are in the main set. */
export async function countByDomain(store: Store, workspace: string): Promise<Map<string | null, number>> {
  const counts = new Map<string | null, number>();
  for await (const refs of refsIn(store, store.keys.lists(workspace).index))
    for (const { ownDomain } of refs.map(parseRef)) counts.set(ownDomain, (counts.get(ownDomain) ?? 0) + 1);
  return counts;
}
