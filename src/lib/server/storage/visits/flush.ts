import type { Link } from '$lib/domain/links/link';
import { errorText, isOutage } from '../../platform/errors';
import type { Log } from '../../platform/log';
import { randomCode } from '../../platform/secrets/tokens';
import { addClicks, type Slice } from './add-clicks';
import { indexEntry } from '../links/lists/link-index';
import { rankLinks } from '../links/lists/ranking';
import { createDailyKey } from './salts';
import type { Store } from '../store';
import type { Tally } from './tally';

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
      const batch = new Map<string, number>();
      for (const [link, total] of totals.slice(from, from + RANKED_AT_ONCE))
        batch.set(indexEntry(link), total);
      if (!(await attempt(() => rankLinks(store, batch)))) return;
    }
    unranked.clear();
  }

  return {
    push(tallies) {
      for (const tally of tallies) {
        const slotTag = store.redis.slotTag(store.keys.link(tally.link.code));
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
