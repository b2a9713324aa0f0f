import { hash } from 'node:crypto';
import { LIST_NAMES, type ListName } from '$lib/domain/statistics/stored';
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { HOUR_MS } from '$lib/domain/time';
import { NO_CLICK } from './click-log';
import { script } from '../redis/redis';
import type { DailyKey } from './salts';
import addClicksSource from './add-clicks.lua?raw';
import useClickSource from '../links/use-click.lua?raw';
import type { Store } from '../store';
import { LIST_LETTERS, type Tally } from './tally';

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

/** A list as add-clicks.lua reads it: its letter, then each entry with its clicks. */
function encodeList(name: ListName, entries: string[]): string[] {
  const list = [LIST_LETTERS[name]];
  if (entries.length === 1) return [...list, ...entries, '1'];
  const counts = new Map<string, number>();
  for (const entry of entries) counts.set(entry, (counts.get(entry) ?? 0) + 1);
  for (const [entry, clicks] of counts) list.push(entry, String(clicks));
  return list;
}

/** One tally as add-clicks.lua reads it. Its keys are appended to `scriptKeys`. */
function encodeTally({ keys }: Store, tally: Tally, dailyKey: string, scriptKeys: string[]): unknown[] {
  const { link, hour } = tally;
  // With the link's id in it, the same visitor on two links gives two unrelated hashes.
  const linkKey = dailyKey + link.id;
  const visitors: string[] = [];
  const entries: Record<ListName, string[]> = {
    referrers: [],
    countries: [],
    campaigns: [],
    destinations: [],
  };
  for (let at = tally.latestDetail; at !== NO_CLICK;) {
    const { address, agent, referrer, country, campaign, destination, earlier } = tally.log.read(at);
    at = earlier;
    visitors.push(hash('sha256', linkKey + agent + address, 'base64url').slice(0, VISITOR_HASH_LENGTH));
    entries.referrers.push(referrer);
    entries.countries.push(country);
    if (campaign !== null) entries.campaigns.push(campaign);
    if (destination !== null) entries.destinations.push(destination);
  }

  const keyOf = keys.of(link.code);
  const visitorsKey = keyOf(Math.floor(hour / 24) % 2 ? 'oddVisitors' : 'evenVisitors');
  scriptKeys.push(keyOf('record'), keyOf('counts'), visitorsKey);
  const lists: string[][] = [];
  for (const name of LIST_NAMES) {
    if (entries[name].length === 0) continue;
    scriptKeys.push(keyOf(name));
    lists.push(encodeList(name, entries[name]));
  }
  const lastClickedAt = tally.clicks > 0 ? hour * HOUR_MS + tally.lastClickMs : 0;
  return [link.id, hour, tally.clicks, tally.prepaid, tally.botClicks, lastClickedAt, visitors, lists];
}

/** Gives, for each tally, its link's clicks in all, or 0 if the link is gone. */
export async function addClicks(store: Store, slice: Slice, dailyKey: DailyKey): Promise<number[]> {
  const scriptKeys = [store.keys.flushMark(slice.slotTag, slice.writer)];
  const encoded: unknown[] = [];
  let [day, key] = [NaN, ''];
  for (const tally of slice.tallies) {
    if (day !== Math.floor(tally.hour / 24)) key = await dailyKey((day = Math.floor(tally.hour / 24)));
    encoded.push(encodeTally(store, tally, key, scriptKeys));
  }
  // A list leaves one place for "other".
  const args = [String(slice.number), JSON.stringify(encoded), String(LIMITS.listEntries - 1)];
  return store.redis.run(ADD_CLICKS, scriptKeys, args);
}

/** Takes one of a link's limited clicks, at once and past the buffer. */
export function useClick({ redis, keys }: Store, link: Link): Promise<'used' | 'used_up' | 'gone'> {
  const linkKeys = [keys.link(link.code), keys.part('counts', link.code)];
  return redis.run(USE_CLICK, linkKeys, [link.id, String(link.maxClicks)]);
}

export async function readClicks({ redis, keys }: Store, code: string): Promise<number> {
  return Number(await redis.command<string | null>('HGET', keys.part('counts', code), 'c'));
}
