import { hash } from 'node:crypto';
import { LIST_NAMES } from '$lib/domain/figures';
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/link';
import { script } from './redis';
import type { DailyKey } from './salts';
import addClicksSource from './scripts/add-clicks.lua?raw';
import useClickSource from './scripts/use-click.lua?raw';
import type { Store } from './store';
import { LIST_LETTERS, VISITOR, type Tally } from './tally';

const ADD_CLICKS = script(addClicksSource);
const USE_CLICK = script(useClickSource);

/** 66 bits, which is all that a HyperLogLog uses. */
const VISITOR_HASH_LENGTH = 11;

/** Tallies of one slot that are added in one step. A writer sends a slot's slices in order, one at a time. */
export interface Slice {
  writer: string;
  number: number;
  slotTag: string;
  tallies: Tally[];
}

/** One tally as add-clicks.lua reads it. Its keys are appended to `scriptKeys`. */
function encodeTally({ keys }: Store, tally: Tally, dailyKey: string, scriptKeys: string[]): unknown[] {
  const { link, hour } = tally;
  const visitors: string[] = [];
  const lists: Record<string, string[]> = {};
  for (const [detail, clicks] of tally.details) {
    const letter = detail.charAt(0);
    // With the link's id in it, the same visitor on two links gives two unrelated hashes.
    if (letter === VISITOR)
      visitors.push(hash('sha256', dailyKey + link.id + detail, 'base64url').slice(0, VISITOR_HASH_LENGTH));
    else (lists[letter] ??= [letter]).push(detail.slice(1), String(clicks));
  }

  const keyOf = keys.of(link.code);
  scriptKeys.push(
    keyOf('record'),
    keyOf('counts'),
    keyOf(Math.floor(hour / 24) % 2 ? 'oddVisitors' : 'evenVisitors'),
  );
  const usedLists: string[][] = [];
  for (const name of LIST_NAMES) {
    const list = lists[LIST_LETTERS[name]];
    if (list === undefined) continue;
    scriptKeys.push(keyOf(name));
    usedLists.push(list);
  }
  return [
    link.id,
    hour,
    tally.clicks,
    tally.prepaid,
    tally.botClicks,
    tally.lastClickedAt,
    visitors,
    usedLists,
  ];
}

export async function addClicks(store: Store, slice: Slice, dailyKey: DailyKey): Promise<void> {
  const scriptKeys = [store.keys.flushMark(slice.slotTag, slice.writer)];
  const encoded: unknown[] = [];
  let [day, key] = [NaN, ''];
  for (const tally of slice.tallies) {
    if (day !== Math.floor(tally.hour / 24)) key = await dailyKey((day = Math.floor(tally.hour / 24)));
    encoded.push(encodeTally(store, tally, key, scriptKeys));
  }
  // A list leaves one place for "other".
  const args = [String(slice.number), JSON.stringify(encoded), String(LIMITS.listEntries - 1)];
  await store.redis.run(ADD_CLICKS, scriptKeys, args);
}

/** Takes one of a link's limited clicks, at once and past the buffer. */
export function useClick({ redis, keys }: Store, link: Link): Promise<'used' | 'used_up' | 'gone'> {
  const linkKeys = [keys.link(link.code), keys.part('counts', link.code)];
  return redis.run(USE_CLICK, linkKeys, [link.id, String(link.maxClicks)]);
}

export async function readClicks({ redis, keys }: Store, code: string): Promise<number> {
  return Number(await redis.command<string | null>('HGET', keys.part('counts', code), 'c'));
}
