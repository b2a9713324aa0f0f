import { errorText, isOutage } from '../platform/errors';
import type { Log } from '../platform/log';
import { randomCode } from '../platform/secrets';
import { addClicks, type Slice } from './clicks';
import { createDailyKey } from './salts';
import type { Store } from './store';
import type { Tally } from './tally';

/** Little enough that neither building a slice nor Redis's adding it holds up a redirect for long. */
const SLICE_WEIGHT = 1000;
/** A tally costs about as much as this many of its details. */
const TALLY_WEIGHT = 3;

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
  const slots = new Map<string, { slices: Slice[]; lastWeight: number }>();
  let lastNumber = 0;

  async function sendSlot([slotTag, { slices }]: [string, { slices: Slice[] }]): Promise<void> {
    for (let slice = slices[0]; slice; slice = slices[0]) {
      let added = true;
      try {
        await addClicks(store, slice, dailyKey);
      } catch (error) {
        if (isOutage(error)) return;
        // Sending it again would fail again, and hold up every click behind it.
        log.error(`Redis refused a slice of clicks: ${errorText(error)}`);
        added = false;
      }
      slices.shift();
      onDone(slice.tallies, added);
    }
    slots.delete(slotTag);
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
      await Promise.all([...slots].map(sendSlot));
      return slots.size === 0;
    },
  };
}
