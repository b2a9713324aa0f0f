import { hash } from 'node:crypto';
import { randomBytes } from 'node:crypto';
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { LIST_NAMES, type ListName } from '$lib/domain/statistics/stored';
import { HOUR_MS } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import { errorText, isOutage } from '../../platform/errors';
import type { Log } from '../../platform/log';
import { randomCode } from '../../platform/secrets/tokens';
import { noteEnded } from '../links/lists/ended';
import { rankLinks } from '../links/lists/ranking';
import { script } from '../redis/redis';
import { LIST_LETTERS } from '../statistics/statistics';
import type { Store } from '../store';
import addClicksSource from './add-clicks.lua?raw';
import { NO_CLICK, type Tally } from './tally';

const ADD_CLICKS = script(addClicksSource);

/** 66 bits, which is all that a HyperLogLog uses. */
const VISITOR_HASH_LENGTH = 11;

/** Tallies of one slot that are added in one step. A writer sends a slot's slices in order, one at a time. */
interface Slice {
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

  const keyOf = keys.of(refOf(link));
  const visitorsKey = keyOf(Math.floor(hour / 24) % 2 ? 'oddVisitors' : 'evenVisitors');
  scriptKeys.push(keyOf('record'), keyOf('statistics'), visitorsKey);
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
async function addClicks(store: Store, slice: Slice, dailyKey: DailyKey): Promise<number[]> {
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

/** A day, and another for clicks that an outage held up. */
const SALT_SECONDS = 2 * 24 * 3600;

/** The key for the visitor hashes of a day, given as days since 1970. */
type DailyKey = (day: number) => Promise<string>;

/** The salt is random and shared through Redis, where it expires. `secret` is the part that Redis never sees. */
function createDailyKey({ redis, keys }: Store, secret: string): DailyKey {
  let latest: { day: number; key: string } | undefined;
  return async (day) => {
    if (latest?.day === day) return latest.key;
    const fresh = randomBytes(16).toString('base64url');
    const stored = await redis.command<string | null>(
      'SET',
      keys.salt(day),
      fresh,
      'NX',
      'GET',
      'EX',
      String(SALT_SECONDS),
    );
    latest = { day, key: secret + (stored ?? fresh) };
    return latest.key;
  };
}

/** Little enough that neither building a slice nor Redis's adding it holds up a redirect for long. */
const SLICE_WEIGHT = 600;
/** A tally costs about as much as this many of its details. */
const TALLY_WEIGHT = 5;
/** On a cluster nearly every link has a slot, and so a slice, of its own. */
const SLOTS_AT_ONCE = 64;
const RANKED_AT_ONCE = 500;

interface Slot {
  slices: Slice[];
  lastWeight: number;
}

/** Tallies on their way to Redis. A slice never changes, so Redis knows it by its number when it comes again. */
export interface SliceQueue {
  /** Only when `send` has given true. */
  push(tallies: Tally[]): void;
  /** Gives false if Redis is away and slices are left. */
  send(): Promise<boolean>;
}

/** `onDone` hears of each slice that leaves the queue, and whether Redis took it. */
export function createSliceQueue(
  store: Store,
  log: Log,
  secret: string,
  onDone: (tallies: Tally[], added: boolean) => void,
): SliceQueue {
  const writer = randomCode(12);
  const dailyKey = createDailyKey(store, secret);
  const slots = new Map<string, Slot>();
  let lastNumber = 0;

  /** New click totals, by link. The ranking lies in one slot, so it takes those of many slices at once. */
  const unranked = new Map<Link, number>();

  /** Gives false if Redis is away. Sending again what Redis refused would hold up every click behind it. */
  async function attempt(write: () => Promise<void>, onRefusal = (): void => {}): Promise<boolean> {
    try {
      await write();
    } catch (error) {
      if (isOutage(error)) return false;
      log.error(`Redis refused a slice of clicks: ${errorText(error)}`);
      onRefusal();
    }
    return true;
  }

  async function sendSlice(slice: Slice): Promise<void> {
    const totals = await addClicks(store, slice, dailyKey);
    // These links were deleted before their clicks arrived.
    const late = slice.tallies.filter(({ clicks }, index) => clicks > 0 && !totals[index]);
    await noteEnded(
      store,
      late.map(({ link, hour, lastClickMs }) => ({ ref: refOf(link), at: hour * HOUR_MS + lastClickMs })),
    );
    slice.tallies.forEach(({ link }, index) => totals[index] && unranked.set(link, totals[index]));
    onDone(slice.tallies, true);
  }

  /** Takes slots from `waiting` until none is left. A slot that is away does not hold up the others. */
  async function sendSlots(waiting: Iterable<[string, Slot]>): Promise<void> {
    for (const [slotTag, { slices }] of waiting) {
      for (let slice = slices[0]; slice; slice = slices[0]) {
        if (
          !(await attempt(
            () => sendSlice(slice),
            () => onDone(slice.tallies, false),
          ))
        )
          break;
        slices.shift();
      }
      if (slices.length === 0) slots.delete(slotTag);
    }
  }

  async function rank(): Promise<void> {
    const totals = [...unranked];
    for (let from = 0; from < totals.length; from += RANKED_AT_ONCE) {
      const batch = totals.slice(from, from + RANKED_AT_ONCE);
      if (!(await attempt(() => rankLinks(store, batch)))) return;
    }
    unranked.clear();
  }

  return {
    push(tallies) {
      for (const tally of tallies) {
        const slotTag = store.redis.slotTag(store.keys.link(refOf(tally.link)));
        const slot = slots.get(slotTag) ?? { slices: [], lastWeight: SLICE_WEIGHT };
        slots.set(slotTag, slot);
        const weight = TALLY_WEIGHT + tally.detailCount;
        if (slot.lastWeight + weight > SLICE_WEIGHT) {
          slot.slices.push({ writer, number: ++lastNumber, slotTag, tallies: [] });
          slot.lastWeight = 0;
        }
        slot.slices.at(-1)?.tallies.push(tally);
        slot.lastWeight += weight;
      }
    },
    async send() {
      const waiting = slots.entries();
      await Promise.all(
        Array.from({ length: Math.min(slots.size, SLOTS_AT_ONCE) }, () => sendSlots(waiting)),
      );
      await rank();
      return slots.size === 0 && unranked.size === 0;
    },
  };
}
