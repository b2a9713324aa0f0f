import { hash } from 'node:crypto';
import type { Subscriber } from './node';

export interface Script {
  source: string;
  sha: string;
}

/**
 * Every call answers within 1.5 seconds, or throws an `Outage`. After a call has waited that long, further ones
 * fail at once until Redis answers again, so a request waits once at most. Replies are in RESP2 form.
 */
export interface Redis {
  command<T>(name: string, key: string, ...args: string[]): Promise<T>;
  /** For a command that names no key. Every primary runs it, and this is the first one's reply. */
  serverCommand<T>(...args: string[]): Promise<T>;
  /** INFO, from each primary. */
  info(): Promise<string[]>;
  run<T>(script: Script, keys: string[], args: string[]): Promise<T>;
  getMany(keys: string[]): Promise<(string | null)[]>;
  /** Keys with the same slot tag may go into one script, together with a key that has it as its hash tag. */
  slotTag(key: string): string;
  /** The tag of one slot of each primary, and of one that no primary serves, if there is such a slot. */
  shardTags(): string[];
  subscribe(channel: string, subscriber: Subscriber): Promise<void>;
  close(): void;
}

export function script(source: string): Script {
  return { source, sha: hash('sha1', source) };
}

/** A flat reply, such as that of HGETALL or of a range with its scores, in twos. */
export function pairs(flat: string[] = []): [string, string][] {
  return Array.from({ length: flat.length / 2 }, (_, index) => [
    flat[2 * index] ?? '',
    flat[2 * index + 1] ?? '',
  ]);
}

/** A hash of any size, a page of fields and values at a time. */
export async function* scanHash(redis: Redis, key: string): AsyncGenerator<[string, string][]> {
  let cursor = '0';
  do {
    const [next, flat] = await redis.command<[string, string[]]>('HSCAN', key, cursor, 'COUNT', '500');
    cursor = next;
    yield pairs(flat);
  } while (cursor !== '0');
}

/** The lexical range of the members that start with this text and a line break, from the lowest to the highest. */
export function under(heading: string): [min: string, max: string] {
  return [`[${heading}\n`, `(${heading}\v`];
}

/** Runs one script for each slot that the items' keys lie in, and gives the results in the items' order. */
export async function bySlot<Item, Reply>(
  redis: Redis,
  items: Item[],
  keyOf: (item: Item) => string,
  run: (items: Item[]) => Promise<Reply[]>,
): Promise<Reply[]> {
  const slots = new Map<string, { items: Item[]; places: number[] }>();
  for (const [place, item] of items.entries()) {
    const tag = redis.slotTag(keyOf(item));
    const slot = slots.get(tag) ?? { items: [], places: [] };
    slots.set(tag, slot);
    slot.items.push(item);
    slot.places.push(place);
  }
  const replies = new Array<Reply>(items.length);
  await Promise.all(
    [...slots.values()].map(async (slot) =>
      (await run(slot.items)).forEach((reply, at) => (replies[slot.places[at] ?? 0] = reply)),
    ),
  );
  return replies;
}
