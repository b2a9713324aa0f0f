import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '$lib/domain/link';
import { errorText, isOutage } from '../platform/errors';
import type { Log } from '../platform/log';
import { randomCode } from '../platform/secrets';
import { addClicks, type Slice, type Tally } from './clicks';
import type { Store } from './store';

const FLUSH_INTERVAL_MS = 1000;
/** Few enough that neither building a slice nor Redis's adding it holds up a redirect for long. */
const TALLIES_PER_SLICE = 100;
const LAST_FLUSH_PATIENCE_MS = 5000;

export interface BufferLimits {
  /** Flush without waiting for the timer. */
  flushAtTallies: number;
  /** Clicks on further links are dropped, and counted as such. */
  maxTallies: number;
}

const DEFAULT_LIMITS: BufferLimits = { flushAtTallies: 10_000, maxTallies: 100_000 };

export interface ClickBuffer {
  add(link: Link): void;
  /** Writes what was added before the call. If Redis is away, it keeps the clicks and gives false. */
  flush(): Promise<boolean>;
  status(): { tallies: number; droppedClicks: number };
  stop(): Promise<void>;
}

export function createClickBuffer(store: Store, log: Log, limits = DEFAULT_LIMITS): ClickBuffer {
  const writer = randomCode(12);
  let lastSliceNumber = 0;
  let open = new Map<string, Tally>();
  /** A sealed slice never changes, so Redis can recognise it by its number when it is sent again. */
  const sealed = new Map<string, Slice[]>();
  let sealedTallies = 0;
  let droppedClicks = 0;
  let flushes = Promise.resolve(true);
  let waitingFlushes = 0;

  function seal(): void {
    for (const tally of open.values()) {
      const slotTag = store.redis.slotTag(store.keys.link(tally.code));
      const slices = sealed.get(slotTag) ?? [];
      const last = slices.at(-1);
      if (last && last.tallies.length < TALLIES_PER_SLICE) last.tallies.push(tally);
      else slices.push({ writer, number: ++lastSliceNumber, slotTag, tallies: [tally] });
      sealed.set(slotTag, slices);
    }
    sealedTallies += open.size;
    open = new Map();
  }

  async function sendSlot([slotTag, slices]: [string, Slice[]]): Promise<void> {
    for (let slice = slices[0]; slice; slice = slices[0]) {
      try {
        await addClicks(store, slice);
      } catch (error) {
        if (isOutage(error)) return;
        // Sending it again would fail again, and hold up every click behind it.
        log.error(`Redis refused a slice of clicks: ${errorText(error)}`);
        for (const tally of slice.tallies) droppedClicks += tally.clicks;
      }
      slices.shift();
      sealedTallies -= slice.tallies.length;
    }
    sealed.delete(slotTag);
  }

  async function sendSealed(): Promise<boolean> {
    await Promise.all([...sealed].map(sendSlot));
    return sealed.size === 0;
  }

  function flush(): Promise<boolean> {
    waitingFlushes++;
    flushes = flushes.then(async () => {
      // While old slices wait, new clicks stay open, where those of one link keep summing into one tally.
      const caughtUp = await sendSealed();
      if (caughtUp) seal();
      const done = caughtUp && (await sendSealed());
      waitingFlushes--;
      return done;
    });
    return flushes;
  }

  function flushUnlessBusy(): void {
    if (waitingFlushes === 0) void flush();
  }

  const timer = setInterval(flushUnlessBusy, FLUSH_INTERVAL_MS).unref();

  return {
    add(link) {
      const tally = open.get(link.id);
      if (tally) tally.clicks++;
      else if (open.size + sealedTallies >= limits.maxTallies) droppedClicks++;
      else {
        open.set(link.id, { code: link.code, linkId: link.id, clicks: 1 });
        if (open.size === limits.flushAtTallies) flushUnlessBusy();
      }
    },
    flush,
    status: () => ({ tallies: open.size + sealedTallies, droppedClicks }),
    async stop() {
      clearInterval(timer);
      const patience = AbortSignal.timeout(LAST_FLUSH_PATIENCE_MS);
      while (!(await flush())) {
        if (patience.aborted)
          return log.error(`Redis is away: the last clicks on ${open.size + sealedTallies} links are lost.`);
        await sleep(200);
      }
    },
  };
}
