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
import { script } from '../redis/redis';
import { becameOverdue, foldLedgers, queueFolds } from '../statistics/fold';
import type { Store } from '../store';
import appendClicksSource from './append-clicks.lua?raw';
import { createDays, type Counting, type Day } from './days';
import { dropNewEntries } from './known-entries';
import { packShares, packTally, type Shares } from './pack';
import type { Tally } from './tally';

const APPEND_CLICKS = script(appendClicksSource);

/** Little enough that neither packing a slice nor Redis's adding it holds up a redirect for long. */
const SLICE_WEIGHT = 600;
const WEIGHT_PER_TURN = 300;
/** A tally costs about as much as this many of its details. */
const TALLY_WEIGHT = 3;
/** On a cluster nearly every link has a slot, and so a slice, of its own. */
const SLOTS_AT_ONCE = 64;
/** When more links than this have clicks in one flush, the ranking waits for their folds. */
const RANKED_AT_ONCE = 500;

/** Lines for one link, or without a tally for one sum. */
interface Entry {
  ref: string;
  lines: string;
  tally?: Tally;
}

/** Entries of one slot that are added in one step. A writer sends a slot's slices in order, one at a time. */
interface Slice {
  number: number;
  entries: Entry[];
  weight: number;
}

/** Tallies on their way to Redis. A slice never changes, so Redis knows it by its number when it comes again. */
export interface SliceQueue {
  /** Only when `send` has given true. */
  push(tallies: Tally[]): void;
  /** Gives false if Redis is away and something is left. */
  send(): Promise<boolean>;
}

function appendClicks({ redis, keys }: Store, mark: string, { number, entries }: Slice): Promise<number[]> {
  const [scriptKeys, args] = [[mark], [String(number)]];
  for (const { ref, lines, tally } of entries) {
    const keyOf = keys.of(ref);
    scriptKeys.push(keyOf('record'), keyOf('statistics'), keyOf('pending'));
    args.push(tally?.link.id ?? '', tally ? String(tally.clicks - tally.prepaid) : '0', lines);
  }
  return redis.run(APPEND_CLICKS, scriptKeys, args);
}

/** `onDone` hears of each slice that leaves the queue, and whether Redis took it. */
export function createSliceQueue(
  store: Store,
  log: Log,
  counting: Counting,
  onDone: (tallies: Tally[], added: boolean) => void,
): SliceQueue {
  const writer = randomCode(12);
  const daysOf = createDays(store, counting);
  const slots = new Map<string, Slice[]>();
  let unpacked: Tally[] = [];
  let lastNumber = 0;
  /** What the slices that Redis took leave to do. These keys lie in one slot each, so they take many slices' at once. */
  let after = {
    totals: new Map<Link, number>(),
    ended: [] as EndedLink[],
    unfolded: [] as string[],
    overdue: new Set<string>(),
  };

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

  function enqueue(entry: Entry, weight: number): void {
    const slotTag = store.redis.slotTag(store.keys.link(entry.ref));
    const slices = slots.get(slotTag) ?? [];
    let slice = slices.at(-1);
    if (slice === undefined || slice.weight + weight > SLICE_WEIGHT) {
      slices.push((slice = { number: ++lastNumber, entries: [], weight: 0 }));
      slots.set(slotTag, slices);
    }
    slice.entries.push(entry);
    slice.weight += weight;
  }

  async function pack(): Promise<void> {
    const [days, isNearlyFull] = await Promise.all([daysOf(unpacked), store.isNearlyFull()]);
    const shares: Shares = new Map();
    let weightInTurn = 0;
    for (const [index, tally] of unpacked.splice(0).entries()) {
      const weight = TALLY_WEIGHT + tally.detailWeight;
      enqueue({ ref: refOf(tally.link), lines: packTally(tally, days[index] as Day, shares), tally }, weight);
      if ((weightInTurn += weight) < WEIGHT_PER_TURN) continue;
      weightInTurn = 0;
      await nextTurn();
    }
    for (const [ref, lines] of packShares(shares)) enqueue({ ref, lines }, TALLY_WEIGHT);
    // None of these slices has been sent yet, since `push` waits for an empty queue.
    if (isNearlyFull)
      await dropNewEntries(
        store,
        [...slots.values()].flat().flatMap(({ entries }) => entries),
      );
  }

  async function sendSlice(slotTag: string, slice: Slice): Promise<void> {
    const reply = await appendClicks(store, store.keys.flushMark(slotTag, writer), slice);
    slice.entries.forEach(({ ref, lines, tally }, index) => {
      const [total = 0, bytesBefore = 0] = [reply[2 * index], reply[2 * index + 1]];
      if (total < 0) {
        // The link was deleted before its clicks arrived.
        if (tally?.clicks)
          after.ended.push({
            ref,
            workspace: tally.link.workspace,
            clicks: tally.clicks,
            at: Math.floor(tally.quarter / 4) * HOUR_MS + tally.lastClickMs,
          });
        return;
      }
      if (tally && total > 0) after.totals.set(tally.link, total);
      if (bytesBefore === 0) after.unfolded.push(ref);
      if (becameOverdue(ref, bytesBefore, Buffer.byteLength(lines))) after.overdue.add(ref);
    });
    onDone(talliesOf(slice), true);
  }

  /** Takes slots from `waiting` until none is left. A slot that is away does not hold up the others. */
  async function sendSlots(waiting: Iterable<[string, Slice[]]>): Promise<void> {
    for (const [slotTag, slices] of waiting) {
      for (let slice = slices[0]; slice; slice = slices[0]) {
        if (
          !(await attempt(
            () => sendSlice(slotTag, slice),
            () => onDone(talliesOf(slice), false),
          ))
        )
          break;
        slices.shift();
      }
      if (slices.length === 0) slots.delete(slotTag);
    }
  }

  async function followUp(): Promise<void> {
    const { totals, ended, unfolded, overdue } = after;
    await queueFolds(store, unfolded, systemClock());
    await noteEnds(store, ended);
    if (totals.size <= RANKED_AT_ONCE) await rankLinks(store, [...totals]);
    after = { totals: new Map(), ended: [], unfolded: [], overdue: new Set() };
    await foldLedgers(store, [...overdue], systemClock());
  }

  return {
    push: (tallies) => void (unpacked = tallies),
    async send() {
      if (unpacked.length > 0 && !(await attempt(pack, () => onDone(unpacked.splice(0), false))))
        return false;
      const waiting = slots.entries();
      await Promise.all(
        Array.from({ length: Math.min(slots.size, SLOTS_AT_ONCE) }, () => sendSlots(waiting)),
      );
      return (await attempt(followUp)) && slots.size === 0;
    },
  };
}

function talliesOf({ entries }: Slice): Tally[] {
  return entries.flatMap(({ tally }) => tally ?? []);
}
