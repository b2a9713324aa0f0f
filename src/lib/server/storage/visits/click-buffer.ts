import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '$lib/domain/links/link';
import { HOUR_MS } from '$lib/domain/time';
import type { Log } from '../../platform/log';
import type { Store } from '../store';
import type { Counting } from './days';
import { createBatchQueue } from './flush';
import { ClickLog, newCounter, QUARTER_MS, weightOf, type Click, type Counter } from './counter';

const FLUSH_INTERVAL_MS = 1000;
const LAST_FLUSH_TIMEOUT_MS = 5000;
/** A hot link's counter is closed at this size and another begun, so that it fits into a batch. */
const DETAILS_PER_COUNTER = 500;

export interface BufferLimits {
  /** Flush without waiting for the timer. */
  flushAtCounters: number;
  /** Clicks on further links are dropped, and counted as such. */
  maxCounters: number;
  /** By `weightOf`. Further clicks count in the totals, but without their visitor and their list entries. */
  maxDetails: number;
}

const DEFAULT_LIMITS: BufferLimits = { flushAtCounters: 7_000, maxCounters: 100_000, maxDetails: 200_000 };

/** All but `counters` are running totals. */
interface BufferStatus {
  counters: number;
  droppedClicks: number;
  droppedDetails: number;
  skipped: { speculative: number; bot: number };
}

type FlushListener = (links: Link[], counters: Counter[]) => void;

export interface ClickBuffer {
  /** A click on a link with a click limit has been added to its total by `useClick` already. */
  add(link: Link, now: number, click: Click): void;
  addBot(link: Link, now: number): void;
  /** Notes a HEAD request or a prefetch, which counts for no link. */
  skip(): void;
  /** Writes what was added before the call. If Redis is away, it keeps the clicks and gives false. */
  flush(): Promise<boolean>;
  /** Hears of the links in each batch that has reached Redis. */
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
    counters: 0,
    droppedClicks: 0,
    droppedDetails: 0,
    skipped: { speculative: 0, bot: 0 },
  };
  let details = 0;
  /** The counters since the last flush, and by link id the ones that still take clicks. */
  let unsealed: Counter[] = [];
  let open = new Map<string, Counter>();
  /** The details of the unsealed counters, and of those in the queue. The two change places at each flush. */
  let [openLog, sealedLog] = [new ClickLog(), new ClickLog()];
  let flushes = Promise.resolve(true);
  let waitingFlushes = 0;

  const queue = createBatchQueue(store, log, counting, (counters, added) => {
    for (const counter of counters) {
      details -= counter.detailWeight;
      if (!added) status.droppedClicks += counter.clicks;
    }
    status.counters -= counters.length;
    if (added)
      for (const listener of listeners)
        listener(
          counters.map(({ link }) => link),
          counters,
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
      // While old batches wait, new clicks stay open, where those of one link keep summing into one counter.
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

  function counterOf(link: Link, now: number): Counter | undefined {
    const quarter = Math.floor(now / QUARTER_MS);
    const known = open.get(link.id);
    if (known?.quarter === quarter && known.detailCount < DETAILS_PER_COUNTER) return known;
    if (status.counters >= limits.maxCounters) {
      if (known?.quarter === quarter) return known;
      status.droppedClicks++;
      return undefined;
    }
    const counter = newCounter(link, quarter, openLog);
    open.set(link.id, counter);
    status.counters++;
    if (unsealed.push(counter) === limits.flushAtCounters) flushSoon();
    return counter;
  }

  const timer = setInterval(flushSoon, FLUSH_INTERVAL_MS).unref();

  return {
    add(link, now, click) {
      const counter = counterOf(link, now);
      if (counter === undefined) return;
      counter.link = link;
      counter.clicks++;
      counter.lastClickMs = Math.floor(now % HOUR_MS) | 0;
      if (link.maxClicks !== null) counter.prepaid++;
      if (click.isScan) counter.scans++;
      if (details >= limits.maxDetails || counter.detailCount >= DETAILS_PER_COUNTER) status.droppedDetails++;
      else {
        counter.latestDetail = openLog.add(click, counter.latestDetail);
        counter.detailCount++;
        const weight = weightOf(click);
        counter.detailWeight += weight;
        details += weight;
      }
    },
    addBot(link, now) {
      status.skipped.bot++;
      const counter = counterOf(link, now);
      if (counter !== undefined) counter.botClicks++;
    },
    skip: () => void status.skipped.speculative++,
    flush,
    onFlushed: (listener) => void listeners.push(listener),
    status: () => structuredClone(status),
    async stop() {
      clearInterval(timer);
      const deadline = AbortSignal.timeout(LAST_FLUSH_TIMEOUT_MS);
      while (!(await flush())) {
        if (deadline.aborted)
          return log.error(`Redis is away: the last clicks on ${status.counters} links are lost.`);
        await sleep(200);
      }
    },
  };
}
