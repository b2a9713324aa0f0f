// In which sorted sets a link stands, and as what.
import type { Link } from '$lib/domain/links/link';
import { foldCode } from '$lib/domain/urls/code';
import { parseRef, refOf } from '$lib/domain/urls/ref';
import type { Keys } from '../../keys';
import type { Store } from '../../store';

/** Nine digits in base 36 reach past the year 5000. */
const TIME_DIGITS = 9;

export function timeDigits(createdAt: number): string {
  return createdAt.toString(36).padStart(TIME_DIGITS, '0');
}

/** The creation time and then the ref. Entries sort as text, which gives exact cursors among equal times. */
export function indexEntry(link: Link): string {
  return timeDigits(link.createdAt) + refOf(link);
}

export function refIn(entry: string): string {
  return entry.slice(TIME_DIGITS);
}

/** What decides in which lists a link is. */
export interface Filing {
  entry: string;
  workspace: string | null;
  tags: readonly string[];
}

export function filingOf(link: Link): Filing {
  return { entry: indexEntry(link), workspace: link.workspace, tags: link.tags };
}

export type Slot = [key: string, member: string];

/** Tags are one whatever their case. A line break follows in the list of tags. */
export function tagHeading(tag: string): string {
  return foldCode(tag).replaceAll('\n', ' ');
}

export function slotsOf(keys: Keys, { entry, workspace, tags }: Filing): Slot[] {
  const { ownDomain } = parseRef(refIn(entry));
  const slots: Slot[] = ownDomain === null ? [] : [[keys.domainIndex(ownDomain), entry]];
  for (const shelf of workspace === null ? [keys] : [keys.shelf(workspace), keys]) {
    for (const tag of tags) slots.push([shelf.tags, `${tagHeading(tag)}\n${entry}`]);
    slots.push([shelf.index, entry]);
  }
  return slots;
}

/** Sends one command for each key. */
export function changeSlots({ redis }: Store, command: 'ZADD' | 'ZREM', slots: Slot[]): Promise<unknown> {
  const members = new Map<string, string[]>();
  for (const [key, member] of slots) {
    const args = command === 'ZADD' ? ['0', member] : [member];
    if (!members.get(key)?.push(...args)) members.set(key, args);
  }
  return Promise.all([...members].map(([key, args]) => redis.command(command, key, ...args)));
}
