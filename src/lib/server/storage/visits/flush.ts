import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Link } from '$lib/domain/links/link';
import { HOUR_MS } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import { systemClock } from '../../platform/clock';
import { errorText, isOutage } from '../../platform/errors';
import type { Log } from '../../platform/log';
import { randomCode } from '../../platform/secrets/tokens';
import { noteEnds, type EndedLink } from '../links/lists/gone-links';
import { rankLinks } from '../links/lists/ranking';
import { becameOverdue, mergeAggregates, queueMerges } from '../statistics/merge';
import type { Store } from '../store';
import { createDays, type Counting, type Day } from './days';
import { appendClicks, journalName, removeJournal, writeJournal, type EncodedBatch } from './journal';
import { dropNewEntries } from './known-entries';
import { packShares, packCounter, type Shares } from './pack';
import type { Counter } from './counter';

/** Little enough that neither packing a batch nor Redis's adding it holds up a redirect for long. */
const BATCH_WEIGHT = 600;
const WEIGHT_PER_TURN = 300;
/** A counter costs about as much as this many of its details. */
const COUNTER_WEIGHT = 3;
/** On a cluster nearly every link has a slot, and so a batch, of its own. */
const SLOTS_AT_ONCE = 64;
/** When more links than this have clicks in one flush, the ranking waits for their merges. */
const RANKED_AT_ONCE = 500;

/** Lines for one link, or without a counter for one sum. */
interface Entry {
  ref: string;
  lines: string;
  counter?: Counter;
}

interface Batch extends EncodedBatch {
  entries: Entry[];
  weight: number;
}

/** Counters on their way to Redis. A batch never changes, so Redis knows it by its number when it comes again. */
export interface BatchQueue {
  /** Only when `send` has given true. */
  push(counters: Counter[]): void;
  /** Gives false if Redis is away and something is left. */
  send(): Promise<boolean>;
}

function encodeEntries(entries: Entry[]): string {
  const flat: string[] = [];
  for (const { ref, lines, counter } of entries)
    flat.push(ref, counter?.link.id ?? '', counter ? String(counter.clicks - counter.prepaid) : '0', lines);
  return JSON.stringify(flat);
}

/** `onDone` hears of each batch that leaves the queue, and whether Redis took it. */
export function createBatchQueue(
  store: Store,
  log: Log,
  counting: Counting,
  onDone: (counters: Counter[], added: boolean) => void,
): BatchQueue {
  const writer = randomCode(12);
  const daysOf = createDays(store, counting);
  const slots = new Map<string, Batch[]>();
  let unpacked: Counter[] = [];
  let lastNumber = 0;
  let journal: { name: string; isWritten: boolean } | null = null;
  /** What the batches that Redis took leave to do. These keys lie in one slot each, so they take many batches' at once. */
  let after = {
    totals: new Map<Link, number>(),
    ended: [] as EndedLink[],
    unmerged: [] as string[],
    overdue: new Set<string>(),
  };

  /** Gives false if Redis is away. Sending again what Redis refused would hold up every click behind it. */
  async function attempt(write: () => Promise<void>, onRefusal = (): void => {}): Promise<boolean> {
    try {
      await write();
    } catch (error) {
      if (isOutage(error)) return false;
      log.error(`Redis refused a batch of clicks: ${errorText(error)}`);
      onRefusal();
    }
    return true;
  }

  function enqueue(entry: Entry, weight: number): void {
    const slotTag = store.redis.slotTag(store.keys.link(entry.ref));
    const batches = slots.get(slotTag) ?? [];
    let batch = batches.at(-1);
    if (batch === undefined || batch.weight + weight > BATCH_WEIGHT) {
      batches.push((batch = { slotTag, number: ++lastNumber, refs: [], json: '', entries: [], weight: 0 }));
      slots.set(slotTag, batches);
    }
    batch.entries.push(entry);
    batch.refs.push(entry.ref);
    batch.weight += weight;
  }

  async function pack(): Promise<void> {
    const [days, isNearlyFull] = await Promise.all([daysOf(unpacked), store.isNearlyFull()]);
    const shares: Shares = new Map();
    let weightInTurn = 0;
    function endsTurn(weight: number): boolean {
      weightInTurn += weight;
      if (weightInTurn < WEIGHT_PER_TURN) return false;
      weightInTurn = 0;
      return true;
    }
    for (const [index, counter] of unpacked.splice(0).entries()) {
      const weight = COUNTER_WEIGHT + counter.detailWeight;
      enqueue(
        { ref: refOf(counter.link), lines: packCounter(counter, days[index] as Day, shares), counter },
        weight,
      );
      if (endsTurn(weight)) await nextTurn();
    }
    for (const [ref, lines] of packShares(shares)) enqueue({ ref, lines }, COUNTER_WEIGHT);
    // None of these batches has been sent yet, since `push` waits for an empty queue.
    const batches = [...slots.values()].flat();
    if (isNearlyFull)
      await dropNewEntries(
        store,
        batches.flatMap(({ entries }) => entries),
      );
    for (const batch of batches) {
      batch.json = encodeEntries(batch.entries);
      if (endsTurn(batch.weight / 4)) await nextTurn();
    }
    journal = { name: journalName(writer, systemClock()), isWritten: false };
  }

  async function beginFlush(): Promise<void> {
    if (journal === null || journal.isWritten) return;
    await writeJournal(store, journal.name, [...slots.values()].flat());
    journal.isWritten = true;
  }

  async function sendBatch(batch: Batch): Promise<void> {
    const reply = await appendClicks(store, writer, batch);
    batch.entries.forEach(({ ref, lines, counter }, index) => {
      const [total = 0, bytesBefore = 0] = [reply[2 * index], reply[2 * index + 1]];
      if (total < 0) {
        // The link was deleted before its clicks arrived.
        if (counter?.clicks)
          after.ended.push({
            ref,
            workspace: counter.link.workspace,
            clicks: counter.clicks,
            at: Math.floor(counter.quarter / 4) * HOUR_MS + counter.lastClickMs,
          });
        return;
      }
      if (counter && total > 0) after.totals.set(counter.link, total);
      if (bytesBefore === 0) after.unmerged.push(ref);
      if (becameOverdue(ref, bytesBefore, Buffer.byteLength(lines))) after.overdue.add(ref);
    });
    onDone(countersOf(batch), true);
  }

  /** Takes slots from `waiting` until none is left. A slot that is away does not hold up the others. */
  async function sendSlots(waiting: Iterable<[string, Batch[]]>): Promise<void> {
    for (const [slotTag, batches] of waiting) {
      for (let batch = batches[0]; batch; batch = batches[0]) {
        if (
          !(await attempt(
            () => sendBatch(batch),
            () => onDone(countersOf(batch), false),
          ))
        )
          break;
        batches.shift();
      }
      if (batches.length === 0) slots.delete(slotTag);
    }
  }

  async function followUp(): Promise<void> {
    const { totals, ended, unmerged, overdue } = after;
    await Promise.all([
      queueMerges(store, unmerged, systemClock()),
      totals.size <= RANKED_AT_ONCE && rankLinks(store, [...totals]),
    ]);
    await noteEnds(store, ended);
    after = { totals: new Map(), ended: [], unmerged: [], overdue: new Set() };
    if (journal !== null && slots.size === 0) {
      await removeJournal(store, journal.name);
      journal = null;
    }
    await mergeAggregates(store, [...overdue], systemClock());
  }

  return {
    push: (counters) => void (unpacked = counters),
    async send() {
      if (unpacked.length > 0 && !(await attempt(pack, () => onDone(unpacked.splice(0), false))))
        return false;
      if (!(await attempt(beginFlush))) return false;
      const waiting = slots.entries();
      await Promise.all(
        Array.from({ length: Math.min(slots.size, SLOTS_AT_ONCE) }, () => sendSlots(waiting)),
      );
      return (await attempt(followUp)) && slots.size === 0;
    },
  };
}

function countersOf({ entries }: Batch): Counter[] {
  return entries.flatMap(({ counter }) => counter ?? []);
}
