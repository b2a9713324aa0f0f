import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '$lib/domain/links/link';
import { HOUR_MS } from '$lib/domain/time';
import type { Log } from '../../platform/log';
import type { Store } from '../store';
import type { Counting } from './days';
import { createSliceQueue } from './flush';
import { ClickLog, newTally, QUARTER_MS, weightOf, type Click, type Tally } from './tally';

const FLUSH_INTERVAL_MS = 1000;
const LAST_FLUSH_TIMEOUT_MS = 5000;
/** A hot link's tally is closed at this size and another begun, so that it fits into a slice. */
const DETAILS_PER_TALLY = 500;

export interface BufferLimits {
  /** Flush without waiting for the timer. */
  flushAtTallies: number;
  /** Clicks on further links are dropped, and counted as such. */
  maxTallies: number;
  /** By `weightOf`. Further clicks count in the totals, but without their visitor and their list entries. */
  maxDetails: number;
}

const DEFAULT_LIMITS: BufferLimits = { flushAtTallies: 7_000, maxTallies: 100_000, maxDetails: 200_000 };

/** All but `tallies` are running totals. */
interface BufferStatus {
  tallies: number;
  droppedClicks: number;
  droppedDetails: number;
  skipped: { speculative: number; bot: number };
}

type FlushListener = (links: Link[], tallies: Tally[]) => void;

export interface ClickBuffer {
  /** A click on a link with a click limit has been added to its total by `useClick` already. */
  add(link: Link, now: number, click: Click): void;
  addBot(link: Link, now: number): void;
  /** Notes a HEAD request or a prefetch, which counts for no link. */
  skip(): void;
  /** Writes what was added before the call. If Redis is away, it keeps the clicks and gives false. */
  flush(): Promise<boolean>;
  /** Hears of the links in each slice that has reached Redis. */
  onFlushed(listener: FlushListener): void;
  status(): BufferStatus;
  stop(): Promise<void>;
}

export function createClickBuffer(
  store: Store,
  log: Log,
  counting: Counting,
  limits = DEFAULT_LIMITS,
): ClickBuffer {
  const listeners: FlushListener[] = [];
  const status: BufferStatus = {
    tallies: 0,
    droppedClicks: 0,
    droppedDetails: 0,
    skipped: { speculative: 0, bot: 0 },
  };
  let details = 0;
  /** The tallies since the last flush, and by link id the ones that still take clicks. */
  let unsealed: Tally[] = [];
  let open = new Map<string, Tally>();
  /** The details of the unsealed tallies, and of those in the queue. The two change places at each flush. */
  let [openLog, sealedLog] = [new ClickLog(), new ClickLog()];
  let flushes = Promise.resolve(true);
  let waitingFlushes = 0;

  const queue = createSliceQueue(store, log, counting, (tallies, added) => {
    for (const tally of tallies) {
      details -= tally.detailWeight;
      if (!added) status.droppedClicks += tally.clicks;
    }
    status.tallies -= tallies.length;
    if (added)
      for (const listener of listeners)
        listener(
          tallies.map(({ link }) => link),
          tallies,
        );
  });

  /** No address outlasts the flush that counts its click. */
  async function sendSealed(): Promise<boolean> {
    const sent = await queue.send();
    if (sent) sealedLog.clear();
    return sent;
  }

  function flush(): Promise<boolean> {
    waitingFlushes++;
    flushes = flushes.then(async () => {
      // While old slices wait, new clicks stay open, where those of one link keep summing into one tally.
      const caughtUp = await sendSealed();
      if (caughtUp) {
        queue.push(unsealed);
        [unsealed, open] = [[], new Map()];
        [openLog, sealedLog] = [sealedLog, openLog];
      }
      const done = caughtUp && (await sendSealed());
      waitingFlushes--;
      return done;
    });
    return flushes;
  }

  /** A flush that falls due during another follows it at once, or clicks would pile up until the next tick. */
  function flushSoon(): void {
    if (waitingFlushes < 2) void flush();
  }

  function tallyOf(link: Link, now: number): Tally | undefined {
    const quarter = Math.floor(now / QUARTER_MS);
    const known = open.get(link.id);
    if (known?.quarter === quarter && known.detailCount < DETAILS_PER_TALLY) return known;
    if (status.tallies >= limits.maxTallies) {
      if (known?.quarter === quarter) return known;
      status.droppedClicks++;
      return undefined;
    }
    const tally = newTally(link, quarter, openLog);
    open.set(link.id, tally);
    status.tallies++;
    if (unsealed.push(tally) === limits.flushAtTallies) flushSoon();
    return tally;
  }

  const timer = setInterval(flushSoon, FLUSH_INTERVAL_MS).unref();

  return {
    add(link, now, click) {
      const tally = tallyOf(link, now);
      if (tally === undefined) return;
      tally.link = link;
      tally.clicks++;
      tally.lastClickMs = Math.floor(now % HOUR_MS) | 0;
      if (link.maxClicks !== null) tally.prepaid++;
      if (click.isScan) tally.scans++;
      if (details >= limits.maxDetails || tally.detailCount >= DETAILS_PER_TALLY) status.droppedDetails++;
      else {
        tally.latestDetail = openLog.add(click, tally.latestDetail);
        tally.detailCount++;
        const weight = weightOf(click);
        tally.detailWeight += weight;
        details += weight;
      }
    },
    addBot(link, now) {
      status.skipped.bot++;
      const tally = tallyOf(link, now);
      if (tally !== undefined) tally.botClicks++;
    },
    skip: () => void status.skipped.speculative++,
    flush,
    onFlushed: (listener) => void listeners.push(listener),
    status: () => structuredClone(status),
    async stop() {
      clearInterval(timer);
      const patience = AbortSignal.timeout(LAST_FLUSH_TIMEOUT_MS);
      while (!(await flush())) {
        if (patience.aborted)
          return log.error(`Redis is away: the last clicks on ${status.tallies} links are lost.`);
        await sleep(200);
      }
    },
  };
}
